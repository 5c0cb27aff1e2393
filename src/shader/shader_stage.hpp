// The stages of a pipeline.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <tuple>

namespace diorama {

/// In the order in which they run.
enum class ShaderStage : std::uint8_t { vertex, tessControl, tessEvaluation, geometry, fragment, compute };

inline constexpr std::array shaderStages{ShaderStage::vertex,         ShaderStage::tessControl,
                                         ShaderStage::tessEvaluation, ShaderStage::geometry,
                                         ShaderStage::fragment,       ShaderStage::compute};

/// It is also the stage's key in a scene.
constexpr std::string_view nameOf(ShaderStage stage) {
    return std::array{"vertex", "tessControl", "tessEvaluation", "geometry", "fragment", "compute"}
        [static_cast<std::size_t>(stage)];
}

constexpr bool precedesRasterizer(ShaderStage stage) {
    return stage < ShaderStage::fragment;
}

template <class T>
struct PerStage {
    std::array<T, shaderStages.size()> all{};

    T& operator[](ShaderStage stage) { return all[static_cast<std::size_t>(stage)]; }
    const T& operator[](ShaderStage stage) const { return all[static_cast<std::size_t>(stage)]; }
};

} // namespace diorama
