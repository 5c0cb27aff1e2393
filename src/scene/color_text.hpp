// Colours as text: CSS's hexadecimal forms and its names.
#pragma once

#include "base/math.hpp"

#include <optional>
#include <string>
#include <vector>

namespace diorama {

std::optional<Vec4> parseColor(std::string_view text);

std::vector<std::string> colorNames();

} // namespace diorama
