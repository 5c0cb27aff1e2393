#include "assets/images/bmp.hpp"

#include "base/bytes.hpp"

namespace diorama {

std::optional<Size> runLengthBmpSize(std::string_view bytes) {
    const std::size_t compression = littleEndianAt(bytes, 30, 4);
    if (!bytes.starts_with("BM") || littleEndianAt(bytes, 14, 4) < 40 ||
        (compression != 1 && compression != 2))
        return std::nullopt;
    return Size{static_cast<int>(littleEndianAt(bytes, 18, 4)),
                static_cast<int>(littleEndianAt(bytes, 22, 4))};
}

Image decodeRunLengthBmp(std::string_view bytes, Size size) {
    const bool hasNibbles = littleEndianAt(bytes, 30, 4) == 2;
    const std::size_t palette = 14 + littleEndianAt(bytes, 14, 4);
    const auto width = static_cast<std::size_t>(size.width);
    const auto height = static_cast<std::size_t>(size.height);
    std::vector<std::uint8_t> indices(size.pixels());
    std::size_t at = littleEndianAt(bytes, 10, 4);
    const auto next = [&] { return littleEndianAt(bytes, at++, 1); };
    for (std::size_t x = 0, y = 0; at < bytes.size() && y < height;) {
        const auto put = [&](std::size_t byte, std::size_t i) {
            if (x < width)
                indices[(height - 1 - y) * width + x++] =
                    static_cast<std::uint8_t>(hasNibbles ? byte >> (i % 2 == 0 ? 4 : 0) & 15 : byte);
        };
        const std::size_t run = next();
        const std::size_t code = next();
        for (std::size_t i = 0; i < run; ++i)
            put(code, i);
        if (run > 0)
            continue;
        if (code < 2) { // The end of a row, or of all.
            x = 0;
            y = code == 0 ? y + 1 : height;
        } else if (code == 2) {
            x += next();
            y += next();
        } else { // So many as they are, padded to two bytes.
            for (std::size_t i = 0; i < code; ++i)
                put(littleEndianAt(bytes, at + (hasNibbles ? i / 2 : i), 1), i);
            at += hasNibbles ? (code + 3) / 4 * 2 : (code + 1) / 2 * 2;
        }
    }
    Image image{size};
    for (const std::size_t index : indices) {
        const std::size_t color = littleEndianAt(bytes, palette + 4 * index, 3);
        image.append(glm::vec4(color >> 16, color >> 8 & 255, color & 255, 255) / 255.0F);
    }
    return image;
}

} // namespace diorama
