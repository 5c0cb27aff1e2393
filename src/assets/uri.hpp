// The two kinds of URI that a model file may hold. Nothing here opens anything.
#pragma once

#include <string>
#include <string_view>

namespace diorama {

std::string percentDecoded(std::string_view uri);

/// The contents of a URI that starts with "data:".
std::string dataUriBytes(std::string_view uri);

} // namespace diorama
