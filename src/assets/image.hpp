// Pictures on the CPU: always four channels, top row first.
#pragma once

#include "base/diagnostic.hpp"
#include "base/math.hpp"

#include <optional>

namespace diorama {

/// In order of precision. The first two are sRGB as a rule, and the last two are light.
enum class PixelFormat : std::uint8_t { bytes, shorts, halfFloats, floats };

struct Image {
    Size size;
    PixelFormat format = PixelFormat::bytes;
    int layers = 1;                 ///< The faces of a cube map, or the slices of an array or a volume.
    int levels = 1;                 ///< More if it brings its own mipmaps.
    std::vector<std::uint8_t> data; ///< Level after level; within a level, layer after layer.

    std::size_t pixelBytes() const {
        return format == PixelFormat::bytes ? 4 : format == PixelFormat::floats ? 16 : 8;
    }
    bool holdsLight() const { return format >= PixelFormat::halfFloats; }

    /// `index` counts pixels from the start of `data`. Bytes and shorts read as 0 to 1.
    glm::vec4 pixel(std::size_t index) const;
    void append(const glm::vec4& pixel);
};

/// PNG, JPEG, BMP, TGA, GIF, WebP, Radiance HDR or OpenEXR, with no loss. Throws InputError, with no
/// location.
Image decodeImage(std::string_view bytes, std::string_view name);

/// From the header alone. Nothing for a format that Diorama does not write.
std::optional<Size> declaredSizeOf(std::string_view bytes);

/// The same as decodeImage(), but not turned as its EXIF tag says.
Image decodeAsStored(std::string_view bytes, std::string_view name);

Image converted(const Image& image, PixelFormat format);

Image solidImage(const glm::vec4& color, int layers = 1);

/// A magenta check that nobody takes for the texture that should be there.
Image placeholderImage();

void flipRows(Image& image);

} // namespace diorama
