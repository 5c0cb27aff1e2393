#include "assets/mipmaps.hpp"

#include <algorithm>

namespace diorama {
namespace {

using Block = std::array<std::size_t, 4>;

/// Averages bytes through tables, in 12 bits of light.
class SrgbAverager {
public:
    SrgbAverager() {
        for (std::size_t byte = 0; byte < toLight_.size(); ++byte)
            toLight_[byte] = static_cast<int>(
                std::lround(srgbToLinear(Vec3(static_cast<double>(byte) / 255)).x * brightest));
        for (int light = 0, byte = 0; light <= brightest; ++light) {
            if (byte < 255 && 2 * light > toLight_[byte] + toLight_[byte + 1])
                ++byte;
            toByte_[light] = static_cast<std::uint8_t>(byte);
        }
    }

    std::uint8_t operator()(int a, int b, int c, int d) const {
        return toByte_[(toLight_[a] + toLight_[b] + toLight_[c] + toLight_[d] + 2) / 4];
    }

private:
    static constexpr int brightest = 4095;

    std::array<int, 256> toLight_{};
    std::array<std::uint8_t, brightest + 1> toByte_{};
};

/// Calls `visit` with the four pixels of `image` under each pixel of a picture of size `to`.
void forEachBlock(const Image& image, Size to, const auto& visit) {
    // Of an odd number, the middle row or column is the one left out, so that the image does not shift.
    const auto pairAt = [](int index, int from) {
        const int first = 2 * index + (from % 2 == 1 && index > from / 4 ? 1 : 0);
        return std::pair<std::size_t, std::size_t>(first, std::min(first + 1, from - 1));
    };
    for (int layer = 0; layer < image.layers; ++layer)
        for (int y = 0; y < to.height; ++y) {
            const auto [upper, lower] = pairAt(y, image.size.height);
            const std::size_t top = layer * image.size.pixels() + upper * image.size.width;
            const std::size_t bottom = layer * image.size.pixels() + lower * image.size.width;
            for (int x = 0; x < to.width; ++x) {
                const auto [left, right] = pairAt(x, image.size.width);
                visit(Block{top + left, top + right, bottom + left, bottom + right});
            }
        }
}

Image halved(const Image& image, bool srgb) {
    Image result{
        {std::max(image.size.width / 2, 1), std::max(image.size.height / 2, 1)}, image.format, image.layers};
    if (image.format != PixelFormat::bytes) {
        forEachBlock(image, result.size, [&](const Block& at) {
            result.append(
                (image.pixel(at[0]) + image.pixel(at[1]) + image.pixel(at[2]) + image.pixel(at[3])) / 4.0F);
        });
        return result;
    }
    static const SrgbAverager averageInLight;
    result.data.resize(result.size.pixels() * image.layers * 4);
    std::uint8_t* out = result.data.data();
    forEachBlock(image, result.size, [&, in = image.data.data()](const Block& at) {
        for (std::size_t channel = 0; channel < 4; ++channel) {
            const auto [a, b, c, d] = std::array<int, 4>{in[at[0] * 4 + channel], in[at[1] * 4 + channel],
                                                         in[at[2] * 4 + channel], in[at[3] * 4 + channel]};
            *out++ = srgb && channel < 3 ? averageInLight(a, b, c, d)
                                         : static_cast<std::uint8_t>((a + b + c + d + 2) / 4);
        }
    });
    return result;
}

} // namespace

std::vector<std::uint8_t> smallerLevels(const Image& image, bool srgb) {
    std::vector<std::uint8_t> levels;
    levels.reserve(image.data.size() / 3 + 1);
    Image level;
    for (const Image* last = &image; last->size.pixels() > 1; last = &level) {
        level = halved(*last, srgb);
        levels.insert(levels.end(), level.data.begin(), level.data.end());
    }
    return levels;
}

Image shrinkToFit(const Image& image, int longestSide) {
    Image result = halved(image, false);
    while (std::max(result.size.width, result.size.height) > longestSide)
        result = halved(result, false);
    return result;
}

} // namespace diorama
