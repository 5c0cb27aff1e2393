// Pictures on the CPU: always four channels, top row first.
#pragma once

#include "base/diagnostic.hpp"
#include "base/math.hpp"

namespace diorama {

enum class PixelFormat : std::uint8_t { bytes, halfFloats };

struct Image {
    Size size;
    PixelFormat format = PixelFormat::bytes;
    int layers = 1;                 ///< 6 for a cube map.
    int levels = 1;                 ///< More if it brings its own mipmaps.
    std::vector<std::uint8_t> data; ///< Level after level; within a level, layer after layer.

    std::size_t pixelBytes() const { return format == PixelFormat::bytes ? 4 : 8; }

    /// `index` counts pixels from the start of `data`. Bytes read as 0 to 1.
    glm::vec4 pixel(std::size_t index) const;
    void append(const glm::vec4& pixel);
};

/// PNG, JPEG, BMP, TGA, GIF, WebP or Radiance HDR. Throws InputError, with no location.
Image decodeImage(std::string_view bytes, std::string_view name);

Image solidImage(const glm::vec4& color, int layers = 1);

/// A magenta check that nobody takes for the texture that should be there.
Image placeholderImage();

void flipRows(Image& image);

} // namespace diorama
