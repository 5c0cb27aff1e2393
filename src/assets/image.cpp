#include "assets/image.hpp"

#include "base/limits.hpp"

#include <fmt/format.h>
#include <glm/gtc/packing.hpp>
#include <stb_image.h>
#include <webp/decode.h>

#include <algorithm>
#include <cstring>
#include <span>

namespace diorama {
namespace {

[[noreturn]] void refuseImage(std::string_view name, std::string_view cause) {
    throw InputError(Code::badImage, {}, fmt::format("cannot read the image \"{}\": {}", name, cause),
                     "save it again as PNG, JPEG, BMP, TGA, WebP or Radiance HDR");
}

void checkImageSize(Size size, std::string_view name) {
    if (size.width < 1 || size.height < 1)
        refuseImage(name, "it has no pixels");
    if (std::max(size.width, size.height) > limits::imageSide || size.pixels() > limits::imagePixels)
        throw InputError(Code::limit, {},
                         fmt::format("the image \"{}\" is {}x{}, over the limit of {} a side and {} pixels",
                                     name, size.width, size.height, limits::imageSide, limits::imagePixels),
                         "scale it down");
}

/// stb_image will not tell the size of a PNG that it finds too large, and the message should.
bool readPngSize(std::string_view bytes, Size& size) {
    if (bytes.size() < 24 || !bytes.starts_with("\x89PNG") || bytes.substr(12, 4) != "IHDR")
        return false;
    const auto bigEndian = [&](std::size_t at) {
        std::uint32_t value = 0;
        for (const char byte : bytes.substr(at, 4))
            value = value << 8 | static_cast<unsigned char>(byte);
        return static_cast<int>(std::min(value, 0x7FFFFFFFU));
    };
    size = {bigEndian(16), bigEndian(20)};
    return true;
}

} // namespace

glm::vec4 Image::pixel(std::size_t index) const {
    std::uint64_t packed = 0;
    std::memcpy(&packed, &data[index * pixelBytes()], pixelBytes());
    return format == PixelFormat::bytes ? glm::unpackUnorm4x8(static_cast<std::uint32_t>(packed))
                                        : glm::unpackHalf4x16(packed);
}

void Image::append(const glm::vec4& pixel) {
    constexpr float largestHalf = 65504;
    const std::uint64_t packed = format == PixelFormat::bytes
                                     ? glm::packUnorm4x8(pixel)
                                     : glm::packHalf4x16(glm::min(pixel, largestHalf));
    const auto* bytes = reinterpret_cast<const std::uint8_t*>(&packed);
    data.insert(data.end(), bytes, bytes + pixelBytes());
}

Image decodeImage(std::string_view bytes, std::string_view name) {
    const auto* input = reinterpret_cast<const std::uint8_t*>(bytes.data());
    const auto length = static_cast<int>(bytes.size());
    Image image;
    Size& size = image.size;
    int channels = 0;

    if (WebPGetInfo(input, bytes.size(), &size.width, &size.height) != 0) {
        checkImageSize(size, name);
        image.data.resize(size.pixels() * 4);
        if (!WebPDecodeRGBAInto(input, bytes.size(), image.data.data(), image.data.size(), size.width * 4))
            refuseImage(name, "it is damaged or animated");
        return image;
    }

    if (!readPngSize(bytes, size) &&
        stbi_info_from_memory(input, length, &size.width, &size.height, &channels) == 0)
        refuseImage(name, bytes.empty() ? "the file is empty" : "its format is not one that Diorama knows");
    size.height = std::abs(size.height); // Negative for a BMP that is stored top down.
    checkImageSize(size, name);

    const bool isHdr = stbi_is_hdr_from_memory(input, length) != 0;
    const std::unique_ptr<void, decltype(&stbi_image_free)> pixels(
        isHdr ? static_cast<void*>(
                    stbi_loadf_from_memory(input, length, &size.width, &size.height, &channels, 4))
              : stbi_load_from_memory(input, length, &size.width, &size.height, &channels, 4),
        stbi_image_free);
    if (!pixels)
        refuseImage(name,
                    fmt::format("it is damaged ({})", stbi_failure_reason() ? stbi_failure_reason() : "?"));
    if (isHdr) {
        image.format = PixelFormat::halfFloats;
        for (const glm::vec4& pixel : std::span(static_cast<const glm::vec4*>(pixels.get()), size.pixels()))
            image.append(pixel);
    } else {
        const auto* first = static_cast<const std::uint8_t*>(pixels.get());
        image.data.assign(first, first + size.pixels() * 4);
    }
    return image;
}

Image solidImage(const glm::vec4& color, int layers) {
    Image image{{1, 1}, PixelFormat::bytes, layers};
    for (int layer = 0; layer < layers; ++layer)
        image.append(color);
    return image;
}

Image placeholderImage() {
    constexpr int side = 64;
    Image image{{side, side}};
    for (int y = 0; y < side; ++y)
        for (int x = 0; x < side; ++x)
            image.append((x / 8 + y / 8) % 2 == 0 ? glm::vec4(1, 0, 1, 1) : glm::vec4(0.25, 0, 0.25, 1));
    return image;
}

void flipRows(Image& image) {
    const std::size_t rowBytes = image.size.width * image.pixelBytes();
    const int height = image.size.height;
    for (int layer = 0; layer < image.layers; ++layer) {
        const auto row = [&](int y) { return image.data.data() + (layer * height + y) * rowBytes; };
        for (int y = 0; y < height / 2; ++y)
            std::swap_ranges(row(y), row(y + 1), row(height - 1 - y));
    }
}

} // namespace diorama
