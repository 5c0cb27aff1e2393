// Translated GLSL to SPIR-V, by glslang.
#pragma once

#include "shader/shader_text.hpp"

#include <tuple>

namespace diorama {

using Spirv = std::vector<std::uint32_t>;

/// The text that glslang reads, and where each of its lines came from.
struct Listing {
    std::string glsl;
    std::vector<const Token*> lines;
};

/// Points into `text`.
Listing makeListing(const ShaderText& text);

/// A uniform's GLSL initializer, as its scalars in order.
struct Initializer {
    std::string name;
    std::vector<double> numbers;
};

/// Locations and bindings that the source leaves out are left out here too. The linker assigns them.
struct CompiledStage {
    Spirv spirv; ///< Empty if it failed.
    std::vector<Initializer> initializers;
    std::string log;
};

CompiledStage compileGlsl(const std::string& glsl, ShaderStage stage);

/// Turns glslang's log into diagnostics at the user's files and lines.
void reportLog(const CompiledStage& compiled, const ShaderText& text, const Listing& listing,
               Diagnostics& diagnostics);

/// Changes whenever the same GLSL could give other SPIR-V.
std::string compilerVersion();

/// The first compile builds glslang's tables, which takes a hundred times as long as a small shader.
void warmUpCompiler();

} // namespace diorama
