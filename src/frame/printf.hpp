// debugPrintfEXT's formats.
#pragma once

#include <span>
#include <string>
#include <vector>

namespace diorama {

/// C's conversions of numbers, and vectors of them such as %v3f. One with no argument is left as it is.
std::string formatPrint(std::string_view format, std::span<const std::vector<double>> arguments);

} // namespace diorama
