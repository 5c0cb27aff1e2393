// An assignment is an expression, so it is passed through a function that records its value and returns it.
// That needs no types, and keeps the order in which things run.
#include "base/text.hpp"
#include "shader/probe/instrument.hpp"
#include "shader/syntax.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace diorama {
namespace {

constexpr int mostRecordedElements = 64;

std::size_t addSite(Instrumentation& instrumentation, Site::Kind kind, std::string name, const Token& place) {
    instrumentation.sites.push_back({kind, std::move(name), place.location()});
    return instrumentation.sites.size() - 1;
}

void addPrints(ShaderText& text, Instrumentation& instrumentation) {
    Patch patch(text);
    for (std::size_t at = 0; at < text.size(); ++at) {
        if (!isOneOf(text[at].text, printingFunctions) || text[at + 1] != "(" ||
            text[at + 2].kind != Token::Kind::string)
            continue;
        const std::size_t close = closingBracket(text, at + 1);
        const std::string label = text[at + 2].text.substr(1, text[at + 2].text.size() - 2);
        const bool isPrint = text[at] == "debugPrintfEXT";
        const std::size_t site =
            addSite(instrumentation, isPrint ? Site::Kind::argument : Site::Kind::report, label, text[at]);
        std::string glsl = "(0";
        for (const Span argument : splitAt(text, {at + 4, close}, ","))
            glsl += fmt::format(", diorama_note({}, 0u, {})", site + trace::printFlag, spell(text, argument));
        if (isPrint)
            glsl +=
                fmt::format(", diorama_note({}, 0u, 0)",
                            addSite(instrumentation, Site::Kind::print, label, text[at]) + trace::printFlag);
        patch.replace({at, close + 1}, glsl + ')');
        at = close;
    }
    patch.apply();
}

class AssignmentMarker {
public:
    AssignmentMarker(ShaderText& text, Instrumentation& instrumentation)
        : text_(text), instrumentation_(instrumentation), patch_(text) {}

    void run() {
        for (const Statement& statement : globalStatements(text_)) {
            if (text_[statement.begin] == "struct")
                addStruct(statement);
            const Token& first = text_[statement.begin];
            const bool isOwn =
                statement.body != 0 && !first.isOurs() && first.file != nullptr && !first.file->generated();
            const std::map<std::string, std::ptrdiff_t> globals = dimensions_;
            for (std::size_t at = statement.begin; at < statement.end; ++at)
                visit(at, isOwn && at > statement.body);
            if (statement.body != 0)
                dimensions_ = globals;
        }
        patch_.apply();
    }

private:
    std::size_t pastBrackets(std::size_t at) const {
        while (text_[at] == "[")
            at = closingBracket(text_, at) + 1;
        return at;
    }

    std::size_t openingBracket(std::size_t at) const {
        for (int depth = 1; depth > 0 && at > 1;)
            depth += isOneOf(text_[--at].text, "] )") ? 1 : isOneOf(text_[at].text, "[ (") ? -1 : 0;
        return at;
    }

    /// Whether the target that ends with this token is anything but a whole array, or a struct that has no
    /// record.
    bool isNotable(std::size_t last) const {
        std::ptrdiff_t subscripts = 0;
        for (; text_[last] == "]" || text_[last] == ")"; --last)
            if (text_[last] == "]") {
                last = openingBracket(last);
                ++subscripts;
            }
        const auto known = dimensions_.find(text_[last].text);
        return known == dimensions_.end() || known->second <= subscripts;
    }

    /// Each leaf of a struct is a record.
    void addStruct(const Statement& statement) {
        const std::string& name = text_[statement.begin + 1].text;
        if (text_[statement.begin + 2] != "{")
            return;
        std::vector<std::string> leaves;
        for (const Span member :
             splitAt(text_, {statement.begin + 3, closingBracket(text_, statement.begin + 2)}, ";")) {
            const std::size_t type =
                member.begin + (isOneOf(text_[member.begin].text, "lowp mediump highp") ? 1 : 0);
            if (!isNumericType(text_[type].text) && !structs_.contains(text_[type].text))
                return; // It holds a sampler, and so cannot be assigned.
            for (const Span declarator : splitAt(text_, {type + 1, member.end}, ","))
                addLeaves(text_[type].text, declarator, leaves);
        }
        std::string glsl =
            fmt::format("{0} diorama_note(int diorama_site, uint diorama_part, {0} diorama_value) {{", name);
        for (const std::string& leaf : leaves) {
            glsl += fmt::format("diorama_note(diorama_site, diorama_part + {}u, diorama_value{});",
                                instrumentation_.leaves.size() % 65536, leaf);
            instrumentation_.leaves.push_back(leaf);
        }
        glsl +=
            fmt::format("return diorama_value; }} {0} diorama_note(int diorama_site, {0} diorama_value) {{"
                        "return diorama_note(diorama_site, 0u, diorama_value); }}",
                        name);
        patch_.insert(statement.end, glsl);
        structs_[name] = std::move(leaves);
    }

    /// An array whose length is not a plain number gives only its first element.
    void addLeaves(const std::string& type, Span declarator, std::vector<std::string>& leaves) const {
        const std::size_t name = declarator.begin;
        const bool isArray = text_[name + 1] == "[";
        if (!text_[name].isWord() || (isArray && closingBracket(text_, name + 1) + 1 != declarator.end))
            return;
        const double length =
            isArray && text_[name + 3] == "]" ? parseNumber(text_[name + 2].text).value_or(1) : 1;
        for (int element = 0; element < length && std::ssize(leaves) < mostRecordedElements; ++element)
            for (const std::string& inner :
                 structs_.contains(type) ? structs_.at(type) : std::vector<std::string>{""})
                leaves.push_back(fmt::format(".{}{}{}", text_[name].text,
                                             isArray ? fmt::format("[{}]", element) : "", inner));
    }

    void wrap(Span span, Span target, const std::string& start = "diorama_note(") {
        std::string name = spell(text_, target);
        std::erase(name, ' ');
        patch_.insert(span.begin, fmt::format("{}{},", start,
                                              addSite(instrumentation_, Site::Kind::assignment, name,
                                                      text_[target.begin])));
        patch_.insert(span.end, ")");
    }

    /// A constant, an array or a list in braces is recorded by a statement after its declaration.
    void visitDeclaration(std::size_t type, bool marks) {
        const std::size_t end = findOutsideBrackets(text_, {type, text_.size()}, "; ) }");
        const bool hasRecord = isNumericType(text_[type].text) || structs_.contains(text_[type].text);
        const bool isConstant = text_[type - 1] == "const" || text_[type - 2] == "const";
        const bool isStatement = text_[end] == ";" && text_[type - 1] != "(";
        for (const Span declarator : splitAt(text_, {pastBrackets(type + 1), end}, ",")) {
            const Token& name = text_[declarator.begin];
            const std::size_t equals = pastBrackets(declarator.begin + 1);
            const auto depth =
                std::ranges::count(
                    std::span(text_.tokens).subspan(declarator.begin, equals - declarator.begin), "[",
                    &Token::text) +
                (text_[type + 1] == "[" ? 1 : 0);
            dimensions_[name.text] = hasRecord ? depth : PTRDIFF_MAX;
            if (text_[equals] != "=" || !initializers_.insert(equals).second || !marks || !hasRecord)
                continue;
            if (depth == 0 && !isConstant && text_[equals + 1] != "{")
                wrap({equals + 1, declarator.end}, {declarator.begin, declarator.begin + 1});
            else if (isStatement && depth <= 1)
                patch_.insert(
                    end + 1,
                    fmt::format(
                        fmt::runtime(
                            depth == 0
                                ? "diorama_note({0}, {1});"
                                : "for (int diorama_i = 0; diorama_i < min({1}.length(), {2}); ++diorama_i) "
                                  "diorama_note({0}, uint(diorama_i + 1) << 16, {1}[diorama_i]);"),
                        addSite(instrumentation_, Site::Kind::assignment, name.text, name), name.text,
                        mostRecordedElements));
        }
    }

    /// Of the name, with its members and subscripts, that ends just before `end`. It is `end` if there is
    /// none.
    std::size_t startOfTarget(std::size_t end) const {
        for (std::size_t at = end - 1; at > 0; at -= 2) {
            while (text_[at] == "]")
                at = openingBracket(at) - 1;
            if (text_[at] == ")") // As macros write it.
                return text_[openingBracket(at) - 1].isWord() &&
                               !isOneOf(text_[openingBracket(at) - 1].text, "return else do")
                           ? end
                           : openingBracket(at);
            if (!text_[at].isWord() || isOneOf(text_[at].text, "return else do"))
                return end;
            if (text_[at - 1] != ".")
                return at;
        }
        return end;
    }

    std::size_t endOfValue(std::size_t at) const {
        for (int questions = 0;; ++at) {
            at = findOutsideBrackets(text_, {at, text_.size()}, ", ; ) ] } ? :");
            const bool isInside = text_[at] == "?" || (questions > 0 && isOneOf(text_[at].text, ", :"));
            if (!isInside)
                return at;
            questions += text_[at] == "?" ? 1 : text_[at] == ":" ? -1 : 0;
        }
    }

    void visit(std::size_t at, bool marks) {
        const Token& token = text_[at];
        if (text_[at - 1] == "struct")
            typeNames_.insert(token.text);
        if (token.isWord() && text_[pastBrackets(at + 1)].isWord() &&
            (isNumericType(token.text) || typeNames_.contains(token.text)))
            visitDeclaration(at, marks);
        if (!marks || token.kind != Token::Kind::symbol)
            return;
        const bool isStep = isOneOf(token.text, "++ --");
        if (!isStep &&
            (!isOneOf(token.text, "= += -= *= /= %= &= |= ^= <<= >>=") || initializers_.contains(at)))
            return;
        if (const std::size_t begin = startOfTarget(at); begin < at && isStep) {
            wrap({begin, at + 1}, {begin, at}, token == "++" ? "diorama_stepped(1," : "diorama_stepped(-1,");
        } else if (begin < at && isNotable(at - 1)) {
            wrap({begin, endOfValue(at + 1)}, {begin, at});
        } else if (isStep && text_[at + 1].isWord()) {
            std::size_t end = pastBrackets(at + 2);
            while (text_[end] == ".")
                end = pastBrackets(end + 2);
            wrap({at, end}, {at + 1, end});
        }
    }

    const ShaderText& text_;
    Instrumentation& instrumentation_;
    Patch patch_;
    std::map<std::string, std::vector<std::string>>
        structs_; ///< Those that can be recorded, with their leaves.
    std::set<std::string> typeNames_;
    std::map<std::string, std::ptrdiff_t>
        dimensions_; ///< The subscripts that leave something that can be recorded.
    std::set<std::size_t> initializers_;
};

} // namespace

void addSites(ShaderText& text, Instrumentation& instrumentation) {
    addPrints(text, instrumentation);
    AssignmentMarker(text, instrumentation).run();
}

} // namespace diorama
