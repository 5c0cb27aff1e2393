// Text in the code pages of other countries.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace diorama::platform {

/// As UTF-8, from a character set such as "CP1251". Nothing if the bytes are not in that character set.
std::optional<std::string> decodeAs(const std::string& charset, std::string_view bytes);

} // namespace diorama::platform
