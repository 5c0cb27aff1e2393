#include "base/text.hpp"
#include "shader/probe/instrument.hpp"
#include "shader/syntax.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace diorama {
namespace {

/// Of the simple statement that holds `at`, with its semicolon; or of the heading that holds it, with its
/// brace.
Span statementAround(const ShaderText& text, std::size_t body, std::size_t at) {
    for (std::size_t begin = body + 1;;) {
        std::size_t end = findOutsideBrackets(text, {begin, text.size()}, "; { }");
        end = text[end] == "{" && text[end - 1] == "=" ? findOutsideBrackets(text, {end, text.size()}, ";")
                                                       : end;
        if (end >= at)
            return {begin, end + 1};
        begin = end + 1;
    }
}

/// What is left of a statement after the headings that govern it.
std::size_t pastHeadings(const ShaderText& text, Span statement) {
    std::size_t at = statement.begin;
    while (at < statement.end && isOneOf(text[at].text, "if for while else do case default"))
        at = isOneOf(text[at].text, "case default") ? findOutsideBrackets(text, {at, statement.end}, ":") + 1
             : isOneOf(text[at].text, "else do")    ? at + 1
                                                    : closingBracket(text, at + 1) + 1;
    return std::min(at, statement.end - 1);
}

} // namespace

bool ShownExpression::isIn(const SourceFile& source) const {
    const std::string own = lowerCase(source.path().lexically_normal().string());
    const std::string wanted = lowerCase(fs::path(file).lexically_normal().string());
    std::error_code ignored;
    return !source.generated() &&
           (own == wanted || own.ends_with('/' + wanted) || own.ends_with(fmt::format(" ({})", wanted)) ||
            fs::equivalent(source.path(), file, ignored));
}

bool addShownExpression(ShaderText& text, const ShownExpression& shown, bool alsoOutside) {
    const auto file =
        std::ranges::find_if(text.sources, [&](const Source& source) { return shown.isIn(*source); });
    if (file == text.sources.end())
        return false;
    const auto isOnLine = [&](std::size_t at) {
        return text[at].file == file->get() && text[at].line == shown.line;
    };
    std::optional<std::pair<Statement, std::size_t>> last;
    for (const Statement& function : globalStatements(text))
        for (std::size_t at = function.body; function.body != 0 && at < function.end; ++at)
            if (isOnLine(at) && (text[at] != "}" || !last))
                last = {function, at};
    if (!last)
        throw InputError(Code::badProbe, {*file, shown.line}, "this line has no code inside a function",
                         "name a line with a statement, outside any #if that is off");

    const auto& [function, at] = *last;
    const std::string call = fmt::format("diorama_show(({}))", spell(text.shown));
    Span statement = at == function.body ? Span{at, at + 1} : statementAround(text, function.body, at);
    while (isOneOf(text[statement.begin].text, "case default") && hasOutsideBrackets(text, statement, ":"))
        statement.begin = findOutsideBrackets(text, statement, ":") + 1;
    const std::size_t start = pastHeadings(text, statement);
    const std::size_t end = statement.end - 1;
    Patch patch(text);
    if (text[end] == "}" && (end + 1 == function.end || isOneOf(text[end + 1].text, "else while ;"))) {
        patch.insert(end, call + ';');
    } else if (text[end] == ";" && isOneOf(text[start].text, "return break continue discard")) {
        patch.insert(start, '{' + call + ';');
        patch.replace(end, ";}");
    } else if (text[end] == ";" && start > statement.begin &&
               start < end) { // It may be a loop's only statement.
        patch.insert(end, ',' + call);
    } else {
        patch.replace(end, text[end].text + call + ';');
    }
    std::size_t after = end + 1;
    while (text[after] == "}" && isOnLine(after))
        ++after;
    const auto onLine = [&](std::string_view brace) {
        return std::ranges::count_if(text.tokens, [&](const Token& token) {
            return token == brace && isOnLine(&token - text.tokens.data());
        });
    };
    if (alsoOutside && text[end] == ";" && isOnLine(statement.begin) && onLine("{") == onLine("}") &&
        after < function.end && !isOneOf(text[after].text, "else while ;"))
        patch.insert(after, call + ';');
    patch.apply();
    return true;
}

} // namespace diorama
