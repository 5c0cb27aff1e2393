// XML in the one form that Assimp's COLLADA reader gets right.

#pragma once

#include <string>
#include <string_view>

namespace diorama {

/// In UTF-8, with no declaration or comments, and with plain spaces between the words of a text and none
/// around them.
std::string plainXml(std::string_view bytes);

} // namespace diorama
