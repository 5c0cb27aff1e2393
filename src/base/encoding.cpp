#include "base/encoding.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <memory>
#include <optional>
#include <utf8proc.h>

namespace diorama {
namespace {

constexpr std::string_view utf8Mark = "\xEF\xBB\xBF";
constexpr char32_t replacementCharacter = 0xFFFD;

/// Windows-1252 from 0x80 to 0x9F. Elsewhere it agrees with Unicode.
constexpr std::array<char32_t, 32> windowsExtras = {
    0x20AC, 0x81,   0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
    0x2039, 0x0152, 0x8D,   0x017D, 0x8F,   0x90,   0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
    0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x9D,   0x017E, 0x0178};

bool isContinuation(char byte) {
    return (static_cast<unsigned char>(byte) & 0xC0) == 0x80;
}

void appendUtf8(std::string& out, char32_t code) {
    if (code < 0x80) {
        out += static_cast<char>(code);
        return;
    }
    const int following = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    out += static_cast<char>((0xFF80U >> following) | (code >> (6 * following)));
    for (int i = following - 1; i >= 0; --i)
        out += static_cast<char>(0x80 | ((code >> (6 * i)) & 0x3F));
}

/// Removes one character from the front of `text`. Where that is not valid UTF-8 it removes one byte.
std::optional<char32_t> takeUtf8(std::string_view& text) {
    const auto lead = static_cast<unsigned char>(text.front());
    text.remove_prefix(1);
    if (lead < 0x80)
        return lead;
    const std::size_t following = lead >= 0xF0 ? 3 : lead >= 0xE0 ? 2 : 1;
    if (lead < 0xC2 || lead > 0xF4 || text.size() < following)
        return std::nullopt;
    char32_t code = lead & (0x3FU >> following);
    for (const char byte : text.substr(0, following)) {
        if (!isContinuation(byte))
            return std::nullopt;
        code = code << 6 | (static_cast<unsigned char>(byte) & 0x3FU);
    }
    constexpr std::array<char32_t, 4> smallest = {0, 0x80, 0x800, 0x10000};
    if (code < smallest[following] || code > 0x10FFFF || (code >= 0xD800 && code < 0xE000))
        return std::nullopt;
    text.remove_prefix(following);
    return code;
}

bool isUtf8(std::string_view text) {
    const auto isAscii = [](char c) { return (c & 0x80) == 0; };
    while (text = {std::ranges::find_if_not(text, isAscii), text.end()}, !text.empty())
        if (!takeUtf8(text))
            return false;
    return true;
}

std::string fromUtf16(std::string_view bytes, bool little) {
    const auto unit = [&](std::size_t at) {
        return static_cast<char32_t>(static_cast<unsigned char>(bytes[at + (little ? 1 : 0)]) << 8 |
                                     static_cast<unsigned char>(bytes[at + (little ? 0 : 1)]));
    };
    std::string text;
    for (std::size_t at = 0; at + 1 < bytes.size(); at += 2) {
        char32_t code = unit(at);
        if ((code & 0xFC00) == 0xD800 && at + 3 < bytes.size() && (unit(at + 2) & 0xFC00) == 0xDC00) {
            at += 2;
            code = 0x10000 + ((code & 0x3FF) << 10) + (unit(at) & 0x3FF);
        } else if ((code & 0xF800) == 0xD800) {
            code = replacementCharacter;
        }
        appendUtf8(text, code);
    }
    return text;
}

void appendUtf16(std::string& out, char32_t code, bool little) {
    if (code >= 0x10000) {
        appendUtf16(out, 0xD800 + ((code - 0x10000) >> 10), little);
        appendUtf16(out, 0xDC00 + (code & 0x3FF), little);
        return;
    }
    out += static_cast<char>(little ? code : code >> 8);
    out += static_cast<char>(little ? code >> 8 : code);
}

char toWindows1252(char32_t code) {
    const auto* extra = std::ranges::find(windowsExtras, code);
    if (extra != windowsExtras.end())
        return static_cast<char>(0x80 + (extra - windowsExtras.begin()));
    return code < 0x100 ? static_cast<char>(code) : '?';
}

} // namespace

DecodedText decodeText(std::string_view bytes) {
    if (bytes.starts_with("\xFF\xFE"))
        return {fromUtf16(bytes.substr(2), true), {Charset::utf16Little, true}};
    if (bytes.starts_with("\xFE\xFF"))
        return {fromUtf16(bytes.substr(2), false), {Charset::utf16Big, true}};
    // JSON and GLSL start with an ASCII character, which gives unmarked UTF-16 away.
    if (bytes.size() >= 2 && (bytes[0] == 0) != (bytes[1] == 0))
        return {fromUtf16(bytes, bytes[1] == 0), {bytes[1] == 0 ? Charset::utf16Little : Charset::utf16Big}};

    const bool marked = bytes.starts_with(utf8Mark);
    if (marked)
        bytes.remove_prefix(utf8Mark.size());
    if (isUtf8(bytes))
        return {std::string(bytes), {Charset::utf8, marked}};

    std::string text;
    for (const char c : bytes) {
        const auto byte = static_cast<unsigned char>(c);
        appendUtf8(text, byte >= 0x80 && byte < 0xA0 ? windowsExtras[byte - 0x80] : byte);
    }
    return {text, {Charset::windows1252, marked}};
}

std::string encodeText(std::string_view text, Encoding encoding) {
    const bool little = encoding.charset == Charset::utf16Little;
    const bool wide = little || encoding.charset == Charset::utf16Big;
    std::string bytes;
    if (encoding.byteOrderMark)
        bytes = !wide ? utf8Mark : little ? "\xFF\xFE" : "\xFE\xFF";
    if (encoding.charset == Charset::utf8)
        return bytes.append(text);
    while (!text.empty()) {
        const char32_t code = takeUtf8(text).value_or(replacementCharacter);
        if (wide)
            appendUtf16(bytes, code, little);
        else
            bytes += toWindows1252(code);
    }
    return bytes;
}

std::string printable(std::string_view text) {
    return printable(text, [](char32_t /*code*/) { return true; });
}

std::string printable(std::string_view text, const std::function<bool(char32_t)>& hasGlyph) {
    std::string out;
    while (!text.empty()) {
        const auto byte = static_cast<unsigned char>(text.front());
        const std::optional<char32_t> decoded = takeUtf8(text);
        const char32_t code = decoded.value_or(byte);
        const bool reordersText = (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
        if (code == '\t')
            out += ' ';
        else if (!decoded || code < 0x20 || (code >= 0x7F && code < 0xA0))
            out += fmt::format("\\x{:02x}", static_cast<unsigned>(code));
        else if (reordersText || !hasGlyph(code))
            out += fmt::format("\\u{:04x}", static_cast<unsigned>(code));
        else
            appendUtf8(out, code);
    }
    return out;
}

std::size_t countCharacters(std::string_view utf8) {
    return utf8.size() - static_cast<std::size_t>(std::ranges::count_if(utf8, isContinuation));
}

std::string foldedName(const std::string& name) {
    const std::string text = decodeText(name).text;
    utf8proc_uint8_t* folded = nullptr;
    const utf8proc_ssize_t length =
        utf8proc_map(reinterpret_cast<const utf8proc_uint8_t*>(text.data()), std::ssize(text), &folded,
                     static_cast<utf8proc_option_t>(UTF8PROC_DECOMPOSE | UTF8PROC_CASEFOLD));
    const std::unique_ptr<void, decltype(&std::free)> owner(folded, std::free);
    return length < 0 ? text : std::string(reinterpret_cast<const char*>(folded), length);
}

} // namespace diorama
