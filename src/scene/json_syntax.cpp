#include "scene/json_syntax.hpp"

#include "base/limits.hpp"
#include "base/text.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace diorama {
namespace {

constexpr std::size_t notFound = std::string_view::npos;

/// In "maps\new.png" the backslash is a Windows separator, not the start of a line break.
void forgivePathBackslashes(std::span<char> literal) {
    const std::string_view text(literal.data(), literal.size());
    const std::size_t dot = text.rfind('.');
    if (!contains(text, "\\") || dot == notFound || text.size() - dot < 3 ||
        !std::ranges::all_of(text.substr(dot + 1, text.size() - dot - 2), isWordCharacter))
        return;
    for (std::size_t at = text.find('\\'); at != notFound; at = text.find('\\', at + 1)) {
        const std::string_view digits = text.substr(std::min(at + 2, text.size()), 4);
        const bool isUnicode =
            text[at + 1] == 'u' && digits.find_first_not_of("0123456789abcdefABCDEF") == notFound;
        if (contains("\\\"/", text.substr(at + 1, 1)) || isUnicode)
            ++at;
        else
            literal[at] = '/';
    }
}

/// The length of the comment or exotic blank at `at`, or 0.
std::size_t ignorableLength(const SourceFile& source, std::size_t at) {
    const std::string_view rest = std::string_view(source.text()).substr(at);
    if (rest.starts_with("//"))
        return std::min(rest.find_first_of("\r\n"), rest.size());
    if (rest.starts_with("/*")) {
        const std::size_t close = rest.find("*/", 2);
        if (close == notFound)
            throw InputError(Code::syntax, source.locate(at), "this comment is never closed",
                             "end it with */");
        return close + 2;
    }
    if (rest.starts_with("\u00A0"))
        return 2;
    return rest == "\x1A" ? 1 : 0;
}

bool hasCurlyQuote(std::string_view text) {
    return std::ranges::any_of(std::initializer_list<std::string_view>{"“", "”", "„", "‘", "’"},
                               [&](std::string_view quote) { return contains(text, quote); });
}

/// nlohmann's message without its own prefix, position and echo of the input.
std::string_view causeIn(std::string_view parserMessage) {
    const std::size_t dash = parserMessage.find(" - ");
    parserMessage.remove_prefix(dash != notFound ? dash + 3 : parserMessage.find(' ') + 1);
    return parserMessage.substr(0, parserMessage.find("; last read"));
}

} // namespace

std::size_t endOfJsonString(std::string_view text, std::size_t begin) {
    for (std::size_t at = begin + 1; at < text.size(); ++at) {
        if (text[at] == '"')
            return at + 1;
        if (isLineEnd(text[at]))
            return at;
        if (text[at] == '\\')
            ++at;
    }
    return text.size();
}

std::string toStrictJson(const SourceFile& source, bool mayHoldPaths) {
    std::string text = source.text();
    std::size_t values = 0;
    std::size_t openComma = notFound; // The last token, if it was a comma after a value.
    char previous = '[';
    std::string_view lastString;
    for (std::size_t at = 0; at < text.size(); ++at) {
        const char c = text[at];
        if (c == ' ' || c == '\t' || isLineEnd(c))
            continue;
        if (const std::size_t length = ignorableLength(source, at)) {
            std::fill_n(&text[at], length, ' ');
            at += length - 1;
            continue;
        }
        if (c == '"') {
            const std::size_t end = endOfJsonString(text, at);
            // A text to show may have a line break, and end as a file's name does: "Version\n1.0".
            const bool isShown = previous == ':' && equalIgnoringCase(lastString, "\"text\"");
            if (mayHoldPaths && text[at + 1] != '=' && !isShown)
                forgivePathBackslashes(std::span(text).subspan(at, end - at));
            lastString = std::string_view(text).substr(at, end - at);
            at = end - 1;
        } else if ((c == ']' || c == '}') && openComma != notFound) {
            text[openComma] = ' ';
        } else {
            text[at] = lowerCase(c);
        }
        // Counted here so that an oversized file is refused before its tree takes any memory.
        if ((c == ',' || c == '[' || c == '{') && ++values > limits::sceneValues)
            throw InputError(
                Code::limit, source.locate(at),
                fmt::format("the file holds more than the limit of {} values", limits::sceneValues),
                "move large meshes into model files, and use \"grid\" for many copies");
        openComma = c == ',' && previous != '[' && previous != '{' && previous != ',' ? at : notFound;
        previous = c;
    }
    return text;
}

InputError explainSyntaxError(const SourceFile& source, std::string_view strict, std::size_t lastGood,
                              std::size_t stop, std::string_view parserMessage) {
    const std::size_t next = std::min(strict.find_first_not_of(" \t\r\n,:", lastGood), strict.size());
    const std::size_t begin = std::min(next, stop > 0 ? stop - 1 : 0);
    const std::string_view rest = strict.substr(std::min(begin, strict.size()));
    const std::string_view gap = strict.substr(lastGood, next - lastGood);
    const Location here = source.locate(begin);
    const auto error = [](Location location, const std::string& message, std::string remedy) {
        return InputError(Code::syntax, std::move(location), message, std::move(remedy));
    };

    if (trimmed(strict).empty())
        return error(source.locate(0), "the file is empty", R"(start with {"objects": [{"model": "cube"}]})");
    if (rest.empty())
        return error(source.locate(lastGood), "the file ends before its brackets are closed",
                     "add the missing ] or }");
    if (rest.starts_with("```") || rest.starts_with("~~~"))
        return error(here, "the scene is inside a Markdown code fence",
                     "remove this line and the fence's other one");
    if (hasCurlyQuote(rest.substr(0, rest[0] == '"' ? endOfJsonString(rest, 0) : 3)))
        return {Code::curlyQuotes, here, "curly quotes, as a word processor types them, are not JSON quotes",
                "replace them with straight \" quotes"};
    if (gap == "," && lastGood > 0 && isDigit(strict[lastGood - 1]) && isDigit(rest[0]))
        return {Code::decimalComma, source.locate(lastGood), "this number seems to have a decimal comma",
                "write a decimal point, as in 1.5"};
    if (rest.starts_with("nan") || rest.starts_with("inf") || rest.starts_with("-inf"))
        return error(here, "a scene's numbers are all finite", "write an ordinary number");
    if (rest[0] == '\'')
        return error(here, "text is in single quotes", "use double quotes");
    if (rest[0] == '.' || rest[0] == '+' || rest.starts_with("-."))
        return error(here, "a JSON number starts with a digit or a minus sign and a digit",
                     "write 0.5, not .5 or +0.5");
    if (contains(parserMessage, "invalid literal") && (isWordCharacter(rest[0]) || rest[0] == '#'))
        return error(here, "this word is not in quotes", "put it in double quotes; a comment starts with //");
    if (!contains(gap, ",") && !contains(gap, ":") && rest[0] != ']' && rest[0] != '}' &&
        (contains(parserMessage, "expected ']'") || contains(parserMessage, "expected '}'")))
        return error(source.locate(lastGood), "a comma or a closing bracket is missing here",
                     "put a comma between values");
    return error(here, fmt::format("this is not valid JSON: {}", causeIn(parserMessage)),
                 "check the quotes, commas and brackets here and just before");
}

} // namespace diorama
