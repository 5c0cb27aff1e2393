#include "assets/images/photographs.hpp"

#include "base/bytes.hpp"

#include <libdeflate.h>
#include <turbojpeg.h>

#include <cstring>

namespace diorama {
namespace {

// A pixel's four channels, worked on together.
using Channels = std::int16_t __attribute__((vector_size(8)));
using PixelBytes = std::uint8_t __attribute__((vector_size(4)));

Channels channelsAt(const void* place) {
    PixelBytes bytes{};
    std::memcpy(&bytes, place, sizeof bytes);
    return __builtin_convertvector(bytes, Channels);
}

/// Whichever of the three is nearest to left + above - corner.
Channels paeth(Channels left, Channels above, Channels corner) {
    const auto magnitude = [](Channels value) { return value > -value ? value : -value; };
    const Channels toLeft = magnitude(above - corner);
    const Channels toAbove = magnitude(left - corner);
    const Channels toCorner = magnitude(left + above - corner - corner);
    return toLeft <= (toAbove < toCorner ? toAbove : toCorner) ? left : toAbove <= toCorner ? above : corner;
}

struct PngRow {
    const char* stored; ///< One byte past its end may be read.
    const std::uint8_t* above;
    std::uint8_t* out;
    std::size_t width;
    std::size_t channels;

    void restore(const auto& predict) const {
        const Channels opaque{0, 0, 0, static_cast<std::int16_t>(channels == 3 ? 255 : 0)};
        const PngRow row = *this; // Stores through `out` could otherwise be to these members.
        Channels left{};
        Channels corner{};
        for (std::size_t x = 0; x < row.width; ++x) {
            const Channels up = channelsAt(row.above + 4 * x);
            left = (channelsAt(row.stored + row.channels * x) + predict(left, up, corner)) & 255;
            corner = up;
            const auto bytes = __builtin_convertvector(left | opaque, PixelBytes);
            std::memcpy(row.out + 4 * x, &bytes, sizeof bytes);
        }
    }
};

/// Empty unless there are exactly that many bytes, and no colour that stands for transparency.
std::string inflatedRows(std::string_view png, std::size_t count) {
    std::string packed;
    packed.reserve(png.size());
    for (std::size_t at = 8; at + 8 <= png.size(); at += 12 + bigEndianAt(png, at, 4)) {
        if (png.substr(at + 4, 4) == "tRNS")
            return {};
        if (png.substr(at + 4, 4) == "IDAT")
            packed += png.substr(at + 8, bigEndianAt(png, at, 4));
    }
    constexpr std::size_t bestRatio = 1100; // Deflate can do no better.
    if (count > packed.size() * bestRatio)
        return {};
    const std::unique_ptr<libdeflate_decompressor, decltype(&libdeflate_free_decompressor)> inflater(
        libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
    std::string rows(count, '\0');
    if (libdeflate_zlib_decompress(inflater.get(), packed.data(), packed.size(), rows.data(), count,
                                   nullptr) != LIBDEFLATE_SUCCESS)
        return {};
    return rows;
}

} // namespace

std::optional<Image> decodePlainPng(std::string_view bytes, Size size) {
    const std::size_t colorType = bigEndianAt(bytes, 25, 1);
    if (!bytes.starts_with("\x89PNG\r\n\x1a\n") || bigEndianAt(bytes, 24, 1) != 8 ||
        (colorType != 2 && colorType != 6) || bigEndianAt(bytes, 26, 3) != 0)
        return std::nullopt;
    const std::size_t channels = colorType == 2 ? 3 : 4;
    const auto width = static_cast<std::size_t>(size.width);
    const std::size_t rowBytes = 1 + width * channels;
    const std::string rows = inflatedRows(bytes, rowBytes * size.height);
    if (rows.empty())
        return std::nullopt;

    Image image{size};
    image.data.resize(size.pixels() * 4);
    const std::vector<std::uint8_t> blank(width * 4);
    for (std::size_t y = 0; y < static_cast<std::size_t>(size.height); ++y) {
        std::uint8_t* out = &image.data[y * width * 4];
        const PngRow row{&rows[y * rowBytes + 1], y == 0 ? blank.data() : out - width * 4, out, width,
                         channels};
        switch (rows[y * rowBytes]) {
        case 0: row.restore([](Channels, Channels, Channels) { return Channels{}; }); break;
        case 1: row.restore([](Channels left, Channels, Channels) { return left; }); break;
        case 2: row.restore([](Channels, Channels above, Channels) { return above; }); break;
        case 3:
            row.restore([](Channels left, Channels above, Channels) { return (left + above) >> 1; });
            break;
        case 4:
            row.restore(
                [](Channels left, Channels above, Channels corner) { return paeth(left, above, corner); });
            break;
        default: return std::nullopt;
        }
    }
    return image;
}

std::optional<Image> decodePlainJpeg(std::string_view bytes, Size size) {
    if (!bytes.starts_with("\xFF\xD8"))
        return std::nullopt;
    const std::unique_ptr<void, decltype(&tjDestroy)> decoder(tjInitDecompress(), tjDestroy);
    Image image{size};
    image.data.resize(size.pixels() * 4);
    if (tjDecompress2(decoder.get(), reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size(),
                      image.data.data(), size.width, 0, size.height, TJPF_RGBA,
                      TJFLAG_ACCURATEDCT | TJFLAG_STOPONWARNING | TJFLAG_LIMITSCANS) != 0)
        return std::nullopt;
    return image;
}

} // namespace diorama
