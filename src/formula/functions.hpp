// GLSL's operators and functions, with their rules for types. To add a function, add a row in functions.cpp.
#pragma once

#include "formula/builder.hpp"

namespace diorama::formula {

/// `name` is a function's, or an operator such as "+" or "?:". Throws Mistake, with no place.
Value call(Builder& builder, std::string_view name, std::span<const Value> arguments);

} // namespace diorama::formula
