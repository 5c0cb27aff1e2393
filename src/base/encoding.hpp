// Text as editors save it, to UTF-8 and back. Line endings are left as they are.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>

namespace diorama {

enum class Charset { utf8, utf16Little, utf16Big, windows1252 };

struct Encoding {
    Charset charset = Charset::utf8;
    bool byteOrderMark = false;

    bool operator==(const Encoding&) const = default;
};

struct DecodedText {
    std::string text;
    Encoding encoding;
};

/// Never fails: what is neither UTF-16 nor valid UTF-8 is taken to be Windows-1252.
DecodedText decodeText(std::string_view bytes);

/// Equal for names that differ only in letter case, Unicode form, or being UTF-8 or Windows-1252.
std::string foldedName(const std::string& name);

/// The inverse of decodeText.
std::string encodeText(std::string_view text, Encoding encoding);

/// Valid UTF-8 in which control characters and stray bytes are written as escapes.
std::string printable(std::string_view text);

/// `hasGlyph` says whether a character can be shown. Those that cannot are written as escapes too.
std::string printable(std::string_view text, const std::function<bool(char32_t)>& hasGlyph);

std::size_t countCharacters(std::string_view utf8);

} // namespace diorama
