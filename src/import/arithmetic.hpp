// The expressions of ISF's WIDTH and HEIGHT, such as "max(floor($WIDTH * $amount), 1)".
#pragma once

#include <map>
#include <optional>
#include <string>

namespace diorama {

/// Nothing if it is not one, or names something unknown. Variables are without their dollars.
std::optional<double> evaluateArithmetic(std::string_view text,
                                         const std::map<std::string, double>& variables);

} // namespace diorama
