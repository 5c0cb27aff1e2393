// Which kind of GLSL a shader is written in, and its translation into the one kind that is compiled.
#pragma once

#include "shader/interface.hpp"
#include "shader/shader_text.hpp"

#include <array>
#include <optional>

namespace diorama {

/// Nothing for a shader that would be valid for both Vulkan and OpenGL: its partner decides, else Vulkan.
std::optional<Dialect> recogniseDialect(const ShaderText& text);

/// How a shader is going to be used.
struct ShaderUse {
    bool fillsPicture = false;
    bool drawsPoints = false;
    bool isPass = false;                 ///< Its image may then be stored either way up.
    std::array<bool, 10> cubeChannels{}; ///< Which of Shadertoy's channels hold cube maps.
};

/// A stage's place among the others of its program.
struct StageRole {
    bool feedsRasterizer = false;
    bool hasOpenGlClip = false; ///< The stages before the rasteriser work in OpenGL's clip space.
    bool hasMiddleStages = false;
};

/// Rewrites the tokens into Vulkan GLSL that glslang's relaxed mode compiles correctly. Throws InputError.
void translate(ShaderText& text, Dialect dialect, const ShaderUse& use, const StageRole& role);

/// tables.cpp, before translate(). False if it has none. The result does not compile if the shader writes to
/// one.
bool makeTablesUniform(ShaderText& text);

/// fading.cpp, after translate(). For a fragment shader.
void addFading(ShaderText& text, bool writesOnlyDepth);

/// instancing.cpp, after translate(). A uniform that it cannot replace stays in use.
void takePerInstance(ShaderText& text, std::span<const Uniform> uniforms);

} // namespace diorama
