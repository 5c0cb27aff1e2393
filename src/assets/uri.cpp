#include "assets/uri.hpp"

#include <algorithm>
#include <array>
#include <charconv>

namespace diorama {

std::string percentDecoded(std::string_view uri) {
    std::string text;
    for (std::size_t at = 0; at < uri.size(); ++at) {
        unsigned code = 0;
        const char* digits = uri.data() + at + 1;
        const bool escaped = uri[at] == '%' && at + 2 < uri.size() &&
                             std::from_chars(digits, digits + 2, code, 16).ptr == digits + 2;
        text += escaped ? static_cast<char>(code) : uri[at];
        at += escaped ? 2 : 0;
    }
    return text;
}

std::string dataUriBytes(std::string_view uri) {
    constexpr std::string_view alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    const std::size_t comma = std::min(uri.find(','), uri.size() - 1);
    std::string payload = percentDecoded(uri.substr(comma + 1));
    if (!uri.substr(0, comma).ends_with(";base64"))
        return payload;
    std::array<int, 256> digits{};
    digits.fill(-1);
    for (std::size_t i = 0; i < alphabet.size(); ++i)
        digits[static_cast<unsigned char>(alphabet[i])] = static_cast<int>(i);
    std::string bytes;
    unsigned bits = 0;
    int held = 0;
    for (const unsigned char c : payload) {
        if (digits[c] < 0)
            continue;
        bits = bits << 6 | static_cast<unsigned>(digits[c]);
        held += 6;
        if (held >= 8) {
            held -= 8;
            bytes += static_cast<char>(bits >> held);
        }
    }
    return bytes;
}

} // namespace diorama
