// The other shader, for a material that gives only one.
#pragma once

#include "shader/dialects/dialect.hpp"
#include "shader/reflect.hpp"

namespace diorama {

/// Vulkan GLSL that writes each varying that the next stage reads, going by its name.
/// One that it cannot place is declared and left unwritten, which the linker reports.
/// `upwardUv` makes V run up the picture, as it does for a whole-picture OpenGL shader.
std::string companionVertexShader(std::span<const Varying> inputs, const ShaderUse& use, bool upwardUv);

/// Vulkan GLSL that shows the material's colour and texture with whatever the vertex shader passes on.
std::string companionFragmentShader(std::span<const Varying> vertexOutputs, bool textured);

/// The built-in lit shader, on whichever of a normal, UVs and a colour the stage before passes on.
std::string litFragmentShader(const Reflection& before);

} // namespace diorama
