#include "assets/environment.hpp"

#include <algorithm>

namespace diorama {
namespace {

constexpr Size sharpestSize{512, 256};
constexpr int levelCount = 6;

struct Panorama {
    Size size;
    std::vector<glm::vec3> pixels;

    const glm::vec3* row(int y) const { return &pixels[Size{size.width, y}.pixels()]; }
    double latitudeAngle(int y) const { return pi * (y + 0.5) / size.height; }
};

/// Each pixel is the mean of those that it covers, or the nearest when enlarging.
Panorama resampled(const Image& image, Size size) {
    const auto covered = [](int index, int from, int to) {
        const int first = index * from / to;
        return std::pair(first, std::max(first + 1, (index + 1) * from / to));
    };
    Panorama result{size};
    for (int y = 0; y < size.height; ++y)
        for (int x = 0; x < size.width; ++x) {
            const auto [top, bottom] = covered(y, image.size.height, size.height);
            const auto [left, right] = covered(x, image.size.width, size.width);
            Vec3 sum(0);
            for (int row = top; row < bottom; ++row)
                for (int column = left; column < right; ++column)
                    sum += Vec3(image.pixel(Size{image.size.width, row}.pixels() + column));
            const Vec3 mean = sum / static_cast<double>((bottom - top) * (right - left));
            result.pixels.emplace_back(image.holdsLight() ? mean : srgbToLinear(mean));
        }
    return result;
}

/// The weight of light that arrives at this cosine from the mirror direction, viewed head on.
double lobeWeight(double cosine, double alpha) {
    const double halfCosineSquared = (1 + cosine) / 2;
    const double spread = halfCosineSquared * (alpha * alpha - 1) + 1;
    return std::max(cosine, 0.0) / (spread * spread);
}

/// Sums every pixel that matters rather than sampling some, so a small bright sun leaves no speckle.
/// All the pixels of one row share their weights, shifted sideways.
void appendBlurred(const Panorama& source, double roughness, Image& out) {
    const double alpha = roughness * roughness;
    const double negligible = lobeWeight(1, alpha) * 1e-3;
    const int width = source.size.width;
    std::vector<glm::vec3> sums;
    for (int y = 0; y < source.size.height; ++y) {
        sums.assign(width, glm::vec3(0));
        float total = 0;
        for (int fromY = 0; fromY < source.size.height; ++fromY) {
            const double here = source.latitudeAngle(y);
            const double there = source.latitudeAngle(fromY);
            if (lobeWeight(std::cos(here - there), alpha) < negligible)
                continue;
            const glm::vec3* row = source.row(fromY);
            for (int shift = 0; shift < width; ++shift) {
                const double lobe =
                    lobeWeight(std::cos(here) * std::cos(there) +
                                   std::sin(here) * std::sin(there) * std::cos(2 * pi * shift / width),
                               alpha);
                if (lobe < negligible)
                    continue;
                const auto weight = static_cast<float>(lobe * std::sin(there));
                total += weight;
                for (int x = 0; x < width; ++x)
                    sums[x] += row[(x + shift) & (width - 1)] * weight;
            }
        }
        for (const glm::vec3& sum : sums)
            out.append({sum / total, 1});
    }
}

} // namespace

Image prefilterEnvironment(const Image& panorama) {
    Image sharpest{sharpestSize, PixelFormat::halfFloats};
    for (const glm::vec3& pixel : resampled(panorama, sharpestSize).pixels)
        sharpest.append({pixel, 1});

    Image result = sharpest;
    result.levels = levelCount;
    for (int level = 1; level < levelCount; ++level)
        appendBlurred(resampled(sharpest, {sharpestSize.width >> level, sharpestSize.height >> level}),
                      level / (levelCount - 1.0), result);
    return result;
}

} // namespace diorama
