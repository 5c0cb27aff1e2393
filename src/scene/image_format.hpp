// The formats that a pass's image can have, under GLSL's names for them.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace diorama {

enum class Scalar : std::uint8_t { float32, float64, int32, uint32, boolean };

// clang-format off
enum class ImageFormat : std::uint8_t {
    rgba32f, rgba16f, rgba16, rgba8, rg32f, rg16f, rg16, rg8, r32f, r16f, r16, r8,
    rgba32ui, rgba16ui, rgba8ui, rg32ui, r32ui, r16ui, r8ui,
    rgba32i, rg32i, r32i
};

constexpr std::string_view keywordsOf(ImageFormat /*tag*/) {
    return "rgba32f rgba16f rgba16 rgba8 rg32f rg16f rg16 rg8 r32f r16f r16 r8 "
           "rgba32ui rgba16ui rgba8ui rg32ui r32ui r16ui r8ui "
           "rgba32i rg32i r32i";
}

constexpr std::size_t bytesPerPixel(ImageFormat format) {
    return std::array<std::size_t, 22>{16, 8, 8, 4, 8, 4, 4, 2, 4, 2, 2, 1,
                                       16, 8, 4, 8, 4, 2, 1,
                                       16, 8, 4}[static_cast<std::size_t>(format)];
}
// clang-format on

/// What a shader writes to it and reads from it.
constexpr Scalar scalarOf(ImageFormat format) {
    return format >= ImageFormat::rgba32i    ? Scalar::int32
           : format >= ImageFormat::rgba32ui ? Scalar::uint32
                                             : Scalar::float32;
}

} // namespace diorama
