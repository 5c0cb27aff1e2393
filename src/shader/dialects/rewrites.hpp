// The steps that translate() is made of. Each group is in the file that it names.
#pragma once

#include "shader/dialects/dialect.hpp"

namespace diorama {

// legacy.cpp

/// Renames what the shader declares under a name that its own version of GLSL had left free.
void renameReservedWords(ShaderText& text, Dialect dialect);

/// attribute, varying, gl_FragColor, texture2D and the fixed-function variables.
void rewriteLegacy(ShaderText& text);

// built_ins.cpp

/// A shader's own function with a built-in's name and signature replaces that one, which glslang forbids.
void renameRedefinedBuiltIns(ShaderText& text);

/// Some built-ins of constants are constant, and glslang cannot work them out. Globals that use them stop
/// being const.
void relaxConstants(ShaderText& text);

// opengl.cpp

/// Desktop OpenGL ignores precision, but Vulkan drivers take it as leave to use half floats.
void dropPrecision(ShaderText& text);

/// gl_FragCoord, dFdy and the names of built-ins as OpenGL has them.
void rewriteOpenGl(ShaderText& text, const ShaderUse& use);

// stages.cpp

/// Gives points a size, and takes the position from OpenGL's clip space on its way to the rasteriser.
void finishVertices(ShaderText& text, const ShaderUse& use, const StageRole& role);

/// A dispatch is rounded up to whole groups. The invocations that this adds do nothing, unless their group
/// works together.
void skipSpareInvocations(ShaderText& text);

// shadertoy.cpp

/// mainImage, mainCubemap or mainSound; empty if the shader has none of them.
std::string_view toyEntryOf(const ShaderText& text);

/// Whether it uses the site's uniforms without declaring them, as VS Code's extension allows beside a main.
bool assumesToyUniforms(const ShaderText& text);

/// Declares the uniforms that the shader uses, and gives it a main if it has none.
void rewriteShadertoy(ShaderText& text, const ShaderUse& use);

// threejs.cpp

/// Declares those of three.js's built-in names that the shader uses without declaring.
void declareThreeJsNames(ShaderText& text);

// initializers.cpp

/// WebGL starts every variable at zero, and its shaders count on that. The linker zeroes each once for
/// each call; this is for one that is declared again on every turn of a loop.
void zeroVariables(ShaderText& text);

/// glslang drops a uniform's initializer, so each is moved to a variable, and read back from the SPIR-V.
void keepUniformInitializers(ShaderText& text);

// sampler_structs.cpp

/// Vulkan has no samplers in structs. Each becomes a uniform, or a parameter, beside its struct.
void liftSamplersFromStructs(ShaderText& text);

} // namespace diorama
