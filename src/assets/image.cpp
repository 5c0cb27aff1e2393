#include "assets/image.hpp"

#include "assets/images/bmp.hpp"
#include "assets/images/exr.hpp"
#include "assets/images/orientation.hpp"
#include "assets/images/photographs.hpp"
#include "base/bytes.hpp"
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
                     "save it again as PNG, JPEG, BMP, TGA, WebP, Radiance HDR or OpenEXR");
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
        return static_cast<int>(std::min<std::size_t>(bigEndianAt(bytes, at, 4), INT32_MAX));
    };
    size = {bigEndian(16), bigEndian(20)};
    return true;
}

/// Half floats take half the memory, and are used if they hold every value exactly.
Image narrowedIfExact(Image image) {
    for (std::size_t i = 0; i < image.size.pixels(); ++i)
        if (const glm::vec4 pixel = image.pixel(i); glm::unpackHalf4x16(glm::packHalf4x16(pixel)) != pixel)
            return image;
    return converted(image, PixelFormat::halfFloats);
}

/// Shadertoy's: three sizes and a count of channels in a header of 20 bytes, then a byte for each channel.
Image decodeVolume(std::string_view bytes, std::string_view name) {
    std::array<std::uint32_t, 5> header{};
    std::memcpy(header.data(), bytes.data(), std::min(bytes.size(), sizeof header));
    const std::uint32_t channels = header[4];
    const double texels = static_cast<double>(header[1]) * header[2] * header[3];
    if (channels < 1 || channels > 4 || texels < 1 || texels > limits::imagePixels ||
        texels * channels + sizeof header != static_cast<double>(bytes.size()))
        refuseImage(name, "it is not a whole volume of 8-bit texels");
    Image volume{{static_cast<int>(header[1]), static_cast<int>(header[2])},
                 PixelFormat::bytes,
                 static_cast<int>(header[3])};
    for (std::size_t at = sizeof header; at < bytes.size(); at += channels)
        for (std::uint32_t channel = 0; channel < 4; ++channel)
            volume.data.push_back(channel < channels ? static_cast<std::uint8_t>(bytes[at + channel])
                                  : channel == 3     ? 255
                                                     : 0);
    return volume;
}

} // namespace

glm::vec4 Image::pixel(std::size_t index) const {
    const auto stored = [&]<class T>(T value) {
        std::memcpy(&value, &data[index * sizeof value], sizeof value);
        return value;
    };
    switch (format) {
    case PixelFormat::bytes: return glm::unpackUnorm4x8(stored(std::uint32_t()));
    case PixelFormat::shorts: return glm::unpackUnorm4x16(stored(std::uint64_t()));
    case PixelFormat::halfFloats: return glm::unpackHalf4x16(stored(std::uint64_t()));
    default: return stored(glm::vec4(0));
    }
}

void Image::append(const glm::vec4& pixel) {
    constexpr float largestHalf = 65504;
    const std::uint64_t packed = format == PixelFormat::bytes    ? glm::packUnorm4x8(pixel)
                                 : format == PixelFormat::shorts ? glm::packUnorm4x16(pixel)
                                 : format == PixelFormat::floats
                                     ? 0
                                     : glm::packHalf4x16(glm::min(pixel, largestHalf));
    const auto* bytes = static_cast<const std::uint8_t*>(
        format == PixelFormat::floats ? static_cast<const void*>(&pixel) : &packed);
    data.insert(data.end(), bytes, bytes + pixelBytes());
}

Image converted(const Image& image, PixelFormat format) {
    Image result{image.size, format, image.layers, image.levels};
    const std::size_t count = image.data.size() / image.pixelBytes();
    result.data.reserve(count * result.pixelBytes());
    for (std::size_t i = 0; i < count; ++i)
        result.append(image.pixel(i));
    return result;
}

Image decodeImage(std::string_view bytes, std::string_view name) {
    return turnedUpright(decodeAsStored(bytes, name), bytes);
}

std::optional<Size> declaredSizeOf(std::string_view bytes) {
    if (isExr(bytes))
        return exrSize(bytes);
    Size size;
    int channels = 0;
    const bool isKnown =
        readPngSize(bytes, size) ||
        stbi_info_from_memory(reinterpret_cast<const std::uint8_t*>(bytes.data()),
                              static_cast<int>(bytes.size()), &size.width, &size.height, &channels) != 0;
    return isKnown ? std::optional(size) : std::nullopt;
}

Image decodeAsStored(std::string_view bytes, std::string_view name) {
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

    if (bytes.starts_with(std::string_view("BIN\0", 4)))
        return decodeVolume(bytes, name);

    if (const std::optional<Size> declared = runLengthBmpSize(bytes)) {
        checkImageSize(*declared, name);
        return decodeRunLengthBmp(bytes, *declared);
    }
    if (isExr(bytes)) {
        size = exrSize(bytes).value_or(Size{1, 1});
        checkImageSize(size, name);
        std::optional<Image> decoded = decodeExr(bytes, size);
        if (!decoded)
            refuseImage(name,
                        "it is damaged, has several parts or deep pixels, or uses DWA or PXR24 compression");
        return narrowedIfExact(std::move(*decoded));
    }

    if (!readPngSize(bytes, size) &&
        stbi_info_from_memory(input, length, &size.width, &size.height, &channels) == 0)
        refuseImage(name, bytes.empty() ? "the file is empty" : "its format is not one that Diorama knows");
    size.height = std::abs(size.height); // Negative for a BMP that is stored top down.
    checkImageSize(size, name);

    for (const auto decode : {decodePlainPng, decodePlainJpeg})
        if (std::optional<Image> quick = decode(bytes, size))
            return std::move(*quick);
    image.format = stbi_is_hdr_from_memory(input, length) != 0      ? PixelFormat::floats
                   : stbi_is_16_bit_from_memory(input, length) != 0 ? PixelFormat::shorts
                                                                    : PixelFormat::bytes;
    const auto load = [&](auto loader) -> void* {
        return loader(input, length, &size.width, &size.height, &channels, 4);
    };
    const std::unique_ptr<void, decltype(&stbi_image_free)> pixels(
        image.format == PixelFormat::floats   ? load(stbi_loadf_from_memory)
        : image.format == PixelFormat::shorts ? load(stbi_load_16_from_memory)
                                              : load(stbi_load_from_memory),
        stbi_image_free);
    if (!pixels)
        refuseImage(name,
                    fmt::format("it is damaged ({})", stbi_failure_reason() ? stbi_failure_reason() : "?"));
    const auto* first = static_cast<const std::uint8_t*>(pixels.get());
    image.data.assign(first, first + size.pixels() * image.pixelBytes());
    if (image.holdsLight())
        return narrowedIfExact(std::move(image));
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
