// glslang says that no overload matches a call, but not what the call's arguments are. This finds out.
#pragma once

#include "shader/shader_text.hpp"

#include <optional>

namespace diorama {

/// As in "mix(vec3, vec4, float)", for the first call of `function` on that token's line that fails.
std::optional<std::string> describeFailedCall(const ShaderText& text, const Token& line,
                                              std::string_view function);

} // namespace diorama
