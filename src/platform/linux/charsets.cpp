#include "platform/charsets.hpp"

#include <cstdint>
#include <iconv.h>
#include <memory>

namespace diorama::platform {

std::optional<std::string> decodeAs(const std::string& charset, std::string_view bytes) {
    iconv_t converter = iconv_open("UTF-8", charset.c_str());
    if (reinterpret_cast<std::intptr_t>(converter) == -1)
        return std::nullopt;
    const std::unique_ptr<void, decltype(&iconv_close)> owner(converter, iconv_close);
    std::string text(bytes.size() * 3, '\0');
    char* in = const_cast<char*>(bytes.data()); // It is only read.
    char* out = text.data();
    std::size_t inLeft = bytes.size();
    std::size_t outLeft = text.size();
    if (iconv(converter, &in, &inLeft, &out, &outLeft) == SIZE_MAX)
        return std::nullopt;
    text.resize(text.size() - outLeft);
    return text;
}

} // namespace diorama::platform
