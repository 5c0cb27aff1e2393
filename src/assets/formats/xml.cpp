#include "assets/formats/xml.hpp"

#include "base/encoding.hpp"
#include "base/text.hpp"
#include "platform/charsets.hpp"

#include <algorithm>

namespace diorama {
namespace {

std::string decodeXml(std::string_view bytes) {
    const std::string_view declaration = bytes.substr(0, bytes.starts_with("<?xml") ? bytes.find("?>") : 0);
    std::string charset;
    if (const std::size_t key = declaration.find("encoding"); key != std::string_view::npos)
        if (const std::size_t quote = declaration.find_first_of("\"'", key); quote != std::string_view::npos)
            charset = declaration.substr(quote + 1, declaration.find_first_of("\"'", quote + 1) - quote - 1);
    // Exporters declare UTF-8 and UTF-16 whatever they write.
    const bool isBelieved = !charset.empty() && !lowerCase(charset).starts_with("utf");
    const std::optional<std::string> text = isBelieved ? platform::decodeAs(charset, bytes) : std::nullopt;
    return text ? *text : decodeText(bytes).text;
}

} // namespace

std::string plainXml(std::string_view bytes) {
    const std::string decoded = decodeXml(bytes);
    std::string_view rest = decoded;
    const auto takeThrough = [&](std::string_view end) {
        const std::string_view taken = rest.substr(0, std::min(rest.find(end), rest.size()) + end.size());
        rest.remove_prefix(taken.size());
        return taken;
    };
    std::string xml;
    std::string text;
    while (!rest.empty()) {
        if (rest.starts_with("<!--") || rest.starts_with("<?")) {
            takeThrough(rest[1] == '?' ? "?>" : "-->");
        } else if (rest.starts_with('<')) {
            for (const std::string_view reference :
                 {"&#9;", "&#10;", "&#13;", "&#32;", "&#x9;", "&#xA;", "&#xD;", "&#x20;"})
                for (std::size_t at = text.find(reference); at != std::string::npos;
                     at = text.find(reference, at))
                    std::fill_n(&text[at], reference.size(), ' ');
            std::ranges::replace_if(text, [](char c) { return c == '\t' || isLineEnd(c); }, ' ');
            xml.append(trimmed(text)).append(takeThrough(rest.starts_with("<![CDATA[") ? "]]>" : ">"));
            text.clear();
        } else {
            const std::string_view words = rest.substr(0, rest.find('<'));
            text += words;
            rest.remove_prefix(words.size());
        }
    }
    return xml;
}

} // namespace diorama
