#include "shader/token.hpp"

#include "base/files.hpp"
#include "base/limits.hpp"
#include "base/text.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace diorama {
namespace {

std::size_t newlineLength(std::string_view text) {
    return text.starts_with("\r\n") ? 2 : !text.empty() && isLineEnd(text[0]) ? 1 : 0;
}

struct Spliced {
    std::string text;
    std::vector<std::size_t> joins; ///< Where a backslash and a line break were taken out.
};

Spliced splice(std::string_view text) {
    Spliced result;
    for (std::size_t at = 0; (at = text.find('\\')) != std::string_view::npos;) {
        const std::size_t newline = newlineLength(text.substr(at + 1));
        result.text += text.substr(0, newline > 0 ? at : at + 1);
        if (newline > 0)
            result.joins.push_back(result.text.size());
        text.remove_prefix(at + 1 + newline);
    }
    result.text += text;
    return result;
}

std::size_t numberLength(std::string_view text) {
    const bool isHex = text.starts_with("0x") || text.starts_with("0X");
    std::size_t length = 1;
    while (length < text.size() &&
           (isWordCharacter(text[length]) || text[length] == '.' ||
            (!isHex && (text[length] == '+' || text[length] == '-') && lowerCase(text[length - 1]) == 'e')))
        ++length;
    return length;
}

std::pair<Token::Kind, std::size_t> classify(std::string_view text) {
    const auto lengthWhile = [&](auto predicate) {
        return static_cast<std::size_t>(std::ranges::find_if_not(text, predicate) - text.begin());
    };
    if (isDigit(text[0]) || (text[0] == '.' && text.size() > 1 && isDigit(text[1])))
        return {Token::Kind::number, numberLength(text)};
    if (isWordCharacter(text[0]))
        return {Token::Kind::word, lengthWhile(isWordCharacter)};
    if (text[0] == '"')
        if (const std::size_t close = text.find_first_of("\"\r\n", 1);
            close < text.size() && text[close] == '"')
            return {Token::Kind::string, close + 1};
    if ((text[0] & 0x80) != 0)
        return {Token::Kind::symbol, lengthWhile([](char c) { return (c & 0x80) != 0; })};
    for (const std::size_t length : {3, 2})
        if (text.size() >= length && contains("<>=&|^+-#", text.substr(1, 1)) &&
            isOneOf(text.substr(0, length),
                    "<<= >>= << >> <= >= == != && || ^^ ++ -- += -= *= /= %= &= |= ^= ##"))
            return {Token::Kind::symbol, length};
    return {Token::Kind::symbol, 1};
}

} // namespace

Location Token::location() const {
    if (file == nullptr)
        return {};
    Location result{file->shared_from_this(), file->generated() ? 0 : line};
    result.pointAt(text);
    return result;
}

bool Token::isOurs() const {
    return file != nullptr && isEmbedded(file->path());
}

Tokens tokenize(std::string_view written, const SourceFile* file, bool commentsContinue) {
    const Spliced spliced = splice(written);
    std::string_view text = spliced.text;
    auto join = spliced.joins.begin();
    const auto offset = [&] { return spliced.text.size() - text.size(); };
    Tokens tokens;
    Token next{.file = file, .line = 1, .startsLine = true};
    const auto skip = [&](std::size_t length) {
        for (std::size_t i = 0; i < length; ++i)
            next.line += newlineLength(text.substr(i)) == 1 ? 1 : 0;
        text.remove_prefix(length);
        next.followsSpace = true;
    };
    while (!text.empty()) {
        for (; join != spliced.joins.end() && *join <= offset(); ++join)
            ++next.line;
        if (const std::size_t newline = newlineLength(text)) {
            skip(newline);
            next.startsLine = true;
        } else if (static_cast<unsigned char>(text[0]) <= ' ') {
            skip(1);
        } else if (text.starts_with("\u00A0")) { // Web pages indent with these.
            skip(2);
        } else if (text.starts_with("//")) {
            const auto length =
                static_cast<std::size_t>(std::ranges::find_if(text, isLineEnd) - text.begin());
            const auto inside = std::upper_bound(join, spliced.joins.end(), offset() + 1);
            const bool endsAtJoin =
                !commentsContinue && inside != spliced.joins.end() && *inside <= offset() + length;
            skip(endsAtJoin ? *inside - offset() : length);
            next.startsLine = next.startsLine || endsAtJoin;
        } else if (text.starts_with("/*")) {
            const std::size_t close = text.find("*/", 2);
            if (close == std::string_view::npos)
                failAt(next, "this comment is never closed", "end it with */");
            skip(close + 2);
        } else {
            if (tokens.size() == limits::shaderTokens)
                failAt(next,
                       fmt::format("the shader has more than the limit of {} tokens", limits::shaderTokens),
                       "make it smaller", Code::limit);
            const auto [kind, length] = classify(text);
            tokens.push_back(next);
            tokens.back().kind = kind;
            tokens.back().text = text.substr(0, length);
            text.remove_prefix(length);
            next.startsLine = next.followsSpace = false;
        }
    }
    return tokens;
}

std::string spell(std::span<const Token> tokens) {
    std::string text;
    for (const Token& token : tokens)
        text.append(token.followsSpace && !text.empty() ? " " : "").append(token.text);
    return text;
}

void failAt(const Token& token, const std::string& message, std::string remedy, Code code) {
    throw InputError(code, token.location(), message, std::move(remedy));
}

} // namespace diorama
