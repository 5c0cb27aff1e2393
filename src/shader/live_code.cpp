#include "shader/live_code.hpp"

#include "base/text.hpp"

#include <algorithm>
#include <ranges>
#include <unordered_map>
#include <utility>

namespace diorama {
namespace {

bool isVariableName(const ShaderText& text, std::size_t at) {
    return text[at].isWord() && text[at - 1] != ".";
}

bool isDeclaredAt(const ShaderText& text, std::size_t at) {
    return text[at].isWord() && text[at - 1].isWord() && isOneOf(text[at + 1].text, "= ; , ) [") &&
           !isOneOf(text[at - 1].text, "return else");
}

/// The variable that an assignment at `at` writes to, or writes a part of.
std::size_t targetOfAssignment(const Snippet& statement, std::size_t at) {
    int depth = 0;
    while (at-- > statement.begin) {
        depth += statement[at] == "]" ? 1 : statement[at] == "[" ? -1 : 0;
        if (depth == 0 && isVariableName(*statement.text, at))
            return at;
    }
    return statement.begin;
}

/// The pieces of a body between its semicolons and braces, less each declaration of a variable that nothing
/// reads.
std::vector<Span> usedStatements(const ShaderText& text, Span body) {
    std::vector<Span> all;
    std::unordered_map<std::string_view, int> mentions;
    for (std::size_t at = body.begin, start = at; at < body.end; ++at) {
        if (isVariableName(text, at))
            ++mentions[text[at].text];
        else if (isOneOf(text[at].text, "; { }"))
            all.push_back({std::exchange(start, at + 1), at});
    }
    // Backwards, since dropping one variable may leave an earlier one unread.
    std::vector<Span> used;
    for (const Span statement : std::views::reverse(all)) {
        const std::size_t equals = findOutsideBrackets(text, statement, "=");
        const bool isUnread = equals < statement.end && isDeclaredAt(text, equals - 1) &&
                              mentions[text[equals - 1].text] == 1 &&
                              !hasOutsideBrackets(text, statement, ",");
        for (std::size_t at = statement.begin; isUnread && at < statement.end; ++at)
            mentions[text[at].text] -= isVariableName(text, at) ? 1 : 0;
        if (!isUnread)
            used.push_back(statement);
    }
    std::ranges::reverse(used);
    return used;
}

} // namespace

std::size_t endOfOperand(const ShaderText& text, std::size_t at) {
    at += text[at].kind == Token::Kind::symbol ? 0 : 1;
    while (isOneOf(text[at].text, "( [ ."))
        at = text[at] == "." ? at + 2 : closingBracket(text, at) + 1;
    return std::min(at, text.size());
}

std::vector<Snippet> argumentsOf(const Snippet& snippet, std::size_t at) {
    std::vector<Snippet> arguments;
    if (snippet[at + 1] == "(")
        for (const Span span : splitAt(*snippet.text, {at + 2, closingBracket(*snippet.text, at + 1)}, ","))
            arguments.push_back(snippet.part(span));
    return arguments;
}

LiveCode::LiveCode(std::span<const ShaderText* const> stages) {
    for (const ShaderText* text : stages)
        readDeclarations(*text);
    std::vector<std::string_view> waiting{"main", "mainImage", "mainCubemap"};
    std::set<std::string_view> reached;
    while (!waiting.empty()) {
        const std::string_view name = waiting.back();
        waiting.pop_back();
        if (reached.insert(name).second)
            reach(name, waiting);
    }
}

void LiveCode::readDeclarations(const ShaderText& text) {
    for (const Statement& statement : globalStatements(text)) {
        if (statement.body == 0) {
            for (const Span declarator : splitAt(text, {statement.begin, statement.end - 1}, ","))
                if (const std::size_t equals = findOutsideBrackets(text, declarator, "=");
                    equals < declarator.end)
                    initializers_.emplace(text[targetOfAssignment({declarator, &text}, equals)].text,
                                          Snippet{declarator, &text});
            continue;
        }
        const std::size_t open = findOutsideBrackets(text, statement, "(");
        Function function{text[open - 1].text,
                          {{open, statement.end}, &text, functions_.size() + 1},
                          {statement.body + 1, statement.end}};
        for (const Snippet& parameter : argumentsOf(function.whole, open - 1))
            function.parameters.emplace_back(text[findOutsideBrackets(text, parameter, "[") - 1].text);
        functions_.emplace(function.name, std::move(function));
    }
}

void LiveCode::reach(std::string_view name, std::vector<std::string_view>& waiting) {
    for (auto [each, end] = initializers_.equal_range(name); each != end; ++each)
        addStatement(each->second, "", waiting);
    for (auto [each, end] = functions_.equal_range(name); each != end; ++each) {
        const Snippet& whole = each->second.whole;
        for (std::size_t at = whole.begin; at < whole.end; ++at)
            if (isDeclaredAt(*whole.text, at))
                locals_.emplace(whole.scope, whole[at].text);
        for (const Span statement : usedStatements(*whole.text, each->second.body))
            addStatement(whole.part(statement), name, waiting);
    }
}

void LiveCode::addStatement(const Snippet& statement, std::string_view function,
                            std::vector<std::string_view>& waiting) {
    statements_.push_back(statement);
    const auto valueAfter = [&](std::size_t at) {
        return statement.part({at + 1, findOutsideBrackets(*statement.text, {at + 1, statement.end}, ", )")});
    };
    for (std::size_t at = statement.begin; at < statement.end; ++at) {
        const std::string& word = statement[at].text;
        if (word == "return") {
            values_[{0, function}].push_back(valueAfter(at));
        } else if (word.back() == '=' && isOneOf(word, "= += -= *= /=")) {
            values_[nameAt(statement, targetOfAssignment(statement, at))].push_back(valueAfter(at));
        } else if (isVariableName(*statement.text, at) && nameAt(statement, at).first == 0) {
            waiting.emplace_back(word);
            for (auto [each, end] = functions_.equal_range(word); each != end; ++each) {
                const std::vector<Snippet> arguments = argumentsOf(statement, at);
                for (std::size_t i = 0; i < std::min(arguments.size(), each->second.parameters.size()); ++i)
                    values_[{each->second.whole.scope, each->second.parameters[i]}].push_back(arguments[i]);
            }
        }
    }
}

LiveCode::Name LiveCode::nameAt(const Snippet& snippet, std::size_t at) const {
    const Name local(snippet.scope, snippet[at].text);
    return locals_.contains(local) ? local : Name(0, local.second);
}

const LiveCode::Values* LiveCode::valuesOf(const Snippet& snippet, std::size_t at) const {
    const auto found = isVariableName(*snippet.text, at) ? values_.find(nameAt(snippet, at)) : values_.end();
    return found == values_.end() ? nullptr : &found->second;
}

} // namespace diorama
