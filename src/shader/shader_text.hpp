// One shader after preprocessing: the form on which every dialect's rewrites work.
#pragma once

#include "shader/shader_stage.hpp"
#include "shader/token.hpp"

namespace diorama {

enum class Dialect : std::uint8_t { vulkan, opengl, legacy, shadertoy };

constexpr std::string_view nameOf(Dialect dialect) {
    return std::array{"Vulkan", "OpenGL", "legacy", "Shadertoy"}[static_cast<std::size_t>(dialect)];
}

struct ShaderText {
    ShaderStage stage = ShaderStage::fragment;
    int version = 0; ///< 0 when there is no #version.
    bool es = false;
    std::string dialectPragma; ///< From "#pragma diorama NAME".
    Tokens extensions;         ///< One token for each #extension line, holding the whole line.
    Tokens tokens;
    Tokens shown;                ///< The debugger's expression, with the macros of its line expanded.
    std::vector<Source> sources; ///< The main file is first.

    /// An empty token past either end, so that looking ahead or behind needs no checks.
    const Token& operator[](std::size_t index) const {
        static const Token nothing;
        return index < tokens.size() ? tokens[index] : nothing;
    }

    std::size_t size() const { return tokens.size(); }
};

} // namespace diorama
