#include "assets/images/orientation.hpp"

#include "base/bytes.hpp"

#include <cstring>

namespace diorama {
namespace {

/// In TIFF's form; empty if there is none.
std::string_view exifOf(std::string_view file) {
    constexpr std::string_view label("Exif\0\0", 6);
    const auto unlabelled = [&](std::string_view data) {
        return data.substr(data.starts_with(label) ? label.size() : 0);
    };
    if (file.starts_with("\xFF\xD8"))
        for (std::size_t at = 2; at + 4 < file.size() && file[at] == '\xFF' && file[at + 1] != '\xDA';
             at += 2 + bigEndianAt(file, at + 2, 2))
            if (file[at + 1] == '\xE1' && file.substr(at + 4).starts_with(label))
                return unlabelled(file.substr(at + 4));
    if (file.starts_with("\x89PNG"))
        for (std::size_t at = 8; at + 8 < file.size(); at += 12 + bigEndianAt(file, at, 4))
            if (file.substr(at + 4, 4) == "eXIf")
                return file.substr(at + 8);
    if (file.starts_with("RIFF"))
        for (std::size_t at = 12; at + 8 < file.size();
             at += 8 + (littleEndianAt(file, at + 4, 4) + 1) / 2 * 2)
            if (file.substr(at, 4) == "EXIF")
                return unlabelled(file.substr(at + 8));
    return {};
}

std::size_t orientationIn(std::string_view exif) {
    constexpr std::size_t orientationTag = 0x112;
    const auto numberAt = exif.starts_with("MM") ? bigEndianAt : littleEndianAt;
    const std::size_t directory = numberAt(exif, 4, 4);
    for (std::size_t i = 0; i < numberAt(exif, directory, 2); ++i)
        if (const std::size_t entry = directory + 2 + 12 * i; numberAt(exif, entry, 2) == orientationTag)
            return numberAt(exif, entry + 8, 2);
    return 1;
}

} // namespace

Image turnedUpright(Image image, std::string_view file) {
    const std::size_t orientation = orientationIn(exifOf(file));
    if (orientation < 2 || orientation > 8)
        return image;
    const bool swaps = orientation > 4;
    const bool fromRight = orientation == 2 || orientation == 3 || orientation > 6;
    const bool fromBottom = orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7;
    const auto [width, height] = image.size;
    const std::size_t bytes = image.pixelBytes();
    Image turned{swaps ? Size{height, width} : image.size, image.format};
    turned.data.resize(image.data.size());
    std::uint8_t* out = turned.data.data();
    for (int y = 0; y < turned.size.height; ++y)
        for (int x = 0; x < turned.size.width; ++x, out += bytes) {
            const glm::ivec2 at = swaps ? glm::ivec2(y, x) : glm::ivec2(x, y);
            const std::size_t row = Size{width, fromBottom ? height - 1 - at.y : at.y}.pixels();
            std::memcpy(out, &image.data[(row + (fromRight ? width - 1 - at.x : at.x)) * bytes], bytes);
        }
    return turned;
}

} // namespace diorama
