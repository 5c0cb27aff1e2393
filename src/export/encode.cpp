#include "export/encode.hpp"

#include "assets/images/exr.hpp"

#include <libdeflate.h>
#include <stb_image_write.h>

#include <algorithm>
#include <cstring>
#include <span>

namespace diorama {
namespace {

void appendBigEndian(std::string& out, std::uint32_t value) {
    for (int shift = 24; shift >= 0; shift -= 8)
        out += static_cast<char>(value >> shift);
}

void appendChunk(std::string& out, std::string_view type, std::string_view data) {
    appendBigEndian(out, static_cast<std::uint32_t>(data.size()));
    out.append(type).append(data);
    const std::size_t covered = type.size() + data.size();
    appendBigEndian(out, libdeflate_crc32(0, out.data() + out.size() - covered, covered));
}

/// Every row uses PNG's "up" filter. Trying all five on each row is what makes other writers slow, and
/// gains little on rendered pictures.
void filterRows(const Image& image, std::size_t channels, std::vector<std::uint8_t>& rows) {
    constexpr std::uint8_t upFilter = 2;
    const auto width = static_cast<std::size_t>(image.size.width);
    const std::size_t rowBytes = 1 + width * channels;
    rows.resize(rowBytes * image.size.height + 1);
    const std::vector<std::uint8_t> blank(width * 4);
    const std::uint8_t* above = blank.data();
    for (std::size_t y = 0; y < static_cast<std::size_t>(image.size.height); ++y) {
        const std::uint8_t* row = &image.data[y * width * 4];
        std::uint8_t* out = &rows[y * rowBytes];
        *out++ = upFilter;
        for (std::size_t x = 0; x < width; ++x) {
            // Four bytes are subtracted at once, with no borrow between them. Without alpha, the fourth
            // is overwritten by the next pixel.
            constexpr std::uint32_t high = 0x80808080;
            std::uint32_t a = 0;
            std::uint32_t b = 0;
            std::memcpy(&a, row + x * 4, 4);
            std::memcpy(&b, above + x * 4, 4);
            const std::uint32_t difference = ((a | high) - (b & ~high)) ^ ((a ^ ~b) & high);
            std::memcpy(out + x * channels, &difference, 4);
        }
        above = row;
    }
    rows.pop_back();
}

} // namespace

bool isOpaque(const Image& image) {
    std::uint8_t alpha = 255;
    for (std::size_t at = 3; at < image.data.size(); at += 4)
        alpha &= image.data[at];
    return alpha == 255;
}

Image withStraightAlpha(Image drawn) {
    for (std::size_t at = 0; at < drawn.data.size(); at += 4)
        if (const int alpha = drawn.data[at + 3]; alpha != 0 && alpha != 255)
            for (std::uint8_t& channel : std::span(&drawn.data[at], 3))
                channel = static_cast<std::uint8_t>(std::min(255, (channel * 255 + alpha / 2) / alpha));
    return drawn;
}

std::string encodePng(const Image& drawn) {
    // Kept for each thread: touching fresh megabytes for every frame costs as much as filtering them.
    thread_local std::vector<std::uint8_t> rows;
    thread_local std::vector<char> packed;
    thread_local const std::unique_ptr<libdeflate_compressor, decltype(&libdeflate_free_compressor)>
        compressor(libdeflate_alloc_compressor(1), libdeflate_free_compressor);

    const bool opaque = isOpaque(drawn);
    if (opaque)
        filterRows(drawn, 3, rows);
    else
        filterRows(withStraightAlpha(drawn), 4, rows);
    packed.resize(libdeflate_zlib_compress_bound(compressor.get(), rows.size()));
    const std::size_t size =
        libdeflate_zlib_compress(compressor.get(), rows.data(), rows.size(), packed.data(), packed.size());

    std::string header;
    appendBigEndian(header, drawn.size.width);
    appendBigEndian(header, drawn.size.height);
    header += {8, opaque ? '\2' : '\6', 0, 0, 0}; // Bits a channel, RGB or RGBA, and three defaults.
    std::string png = "\x89PNG\r\n\x1a\n";
    appendChunk(png, "IHDR", header);
    appendChunk(png, "sRGB", {"\0", 1});
    appendChunk(png, "IDAT", {packed.data(), size});
    appendChunk(png, "IEND", "");
    return png;
}

std::string encodePicture(const Image& drawn, OutputFormat format) {
    if (format == OutputFormat::png)
        return encodePng(drawn);
    if (format == OutputFormat::exr)
        return encodeExr(drawn);
    constexpr int quality = 92; // Above 90, stb keeps colour at full resolution.
    std::string jpeg;
    const auto append = [](void* out, void* data, int size) {
        static_cast<std::string*>(out)->append(static_cast<const char*>(data), size);
    };
    stbi_write_jpg_to_func(append, &jpeg, drawn.size.width, drawn.size.height, 4, drawn.data.data(), quality);
    return jpeg;
}

} // namespace diorama
