#include "assets/environment.hpp"

#include <algorithm>
#include <span>

namespace diorama {
namespace {

constexpr int sharpestWidth = 1024;

struct Panorama {
    Size size;
    std::vector<glm::vec3> pixels;
};

struct Overlap {
    int index = 0;
    float share = 0;
};

/// For each of `to` cells, the cells of `from` that it is made of. `measure` says how much lies before a
/// fraction of the way. `width` is how far each reaches, as a fraction of the whole.
std::vector<std::vector<Overlap>> overlapsOf(int from, int to, double width, double (*measure)(double)) {
    const double reach = width / 2;
    std::vector<std::vector<Overlap>> cells(to);
    for (int cell = 0; cell < to; ++cell) {
        const double start = std::max((cell + 0.5) / to - reach, 0.0);
        const double end = std::min((cell + 0.5) / to + reach, 1.0);
        for (auto index = static_cast<int>(start * from); index < end * from; ++index) {
            const double part =
                measure(std::min((index + 1.0) / from, end)) - measure(std::max(1.0 * index / from, start));
            cells[cell].push_back({index, static_cast<float>(part / (measure(end) - measure(start)))});
        }
    }
    return cells;
}

/// Pixels count by their solid angle, so that the light from near a pole stays the same.
/// Each is the mean over one pixel of a panorama `blurWidth` wide, which interpolates if that is the
/// source's.
Panorama resampled(Size from, int width, int blurWidth, const auto& lightAt) {
    const auto columns = overlapsOf(from.width, width, 1.0 / blurWidth, [](double along) { return along; });
    Panorama result{{width, width / 2}};
    result.pixels.reserve(result.size.pixels());
    std::vector<glm::vec3> line;
    for (const std::vector<Overlap>& rows : overlapsOf(from.height, width / 2, 2.0 / blurWidth,
                                                       [](double down) { return -std::cos(pi * down); })) {
        line.assign(from.width, glm::vec3(0));
        for (const auto& [row, share] : rows)
            for (std::size_t x = 0, first = Size{from.width, row}.pixels(); x < line.size(); ++x)
                line[x] += lightAt(first + x) * share;
        for (const std::vector<Overlap>& parts : columns) {
            glm::vec3& sum = result.pixels.emplace_back(0);
            for (const auto& [column, share] : parts)
                sum += line[column] * share;
        }
    }
    return result;
}

Panorama resampled(const Panorama& source, int width) {
    return resampled(source.size, width, std::min(width, source.size.width),
                     [&](std::size_t index) { return source.pixels[index]; });
}

/// The weight of light that arrives at this cosine from the mirror direction, viewed head on.
double lobeWeight(double cosine, double alpha) {
    const double halfCosineSquared = (1 + cosine) / 2;
    const double spread = halfCosineSquared * (alpha * alpha - 1) + 1;
    return std::max(cosine, 0.0) / (spread * spread);
}

/// Sums every pixel that matters rather than sampling some, so a small bright sun leaves no speckle.
/// All the pixels of one row share their weights, shifted sideways.
Panorama blurred(const Panorama& source, double roughness) {
    const double alpha = roughness * roughness;
    const double negligible = lobeWeight(1, alpha) * 1e-3;
    const int width = source.size.width;
    const int height = source.size.height;
    std::vector<double> shiftCosines(width);
    for (int shift = 0; shift < width; ++shift)
        shiftCosines[shift] = std::cos(2 * pi * shift / width);
    std::vector<glm::vec3> twice; // Each row twice over, so that a shifted one is in one piece.
    for (int y = 0; y < 2 * height; ++y)
        std::copy_n(&source.pixels[Size{width, y / 2}.pixels()], width, std::back_inserter(twice));

    Panorama result{source.size, std::vector(source.pixels.size(), glm::vec3(0))};
    for (int y = 0; y < height; ++y) {
        const std::span sums(&result.pixels[Size{width, y}.pixels()].x, std::size_t{3} * width);
        float total = 0;
        for (int fromY = 0; fromY < height; ++fromY) {
            const double here = pi * (y + 0.5) / height;
            const double there = pi * (fromY + 0.5) / height;
            const Vec2 parts(std::cos(here) * std::cos(there), std::sin(here) * std::sin(there));
            const double area = std::sin(there);
            for (int shift = 0; shift < width && lobeWeight(parts.x + parts.y, alpha) >= negligible;
                 ++shift) {
                const double lobe = lobeWeight(parts.x + parts.y * shiftCosines[shift], alpha);
                if (lobe < negligible)
                    continue;
                const auto weight = static_cast<float>(lobe * area);
                const float* row = &twice[Size{2 * width, fromY}.pixels() + shift].x;
                total += weight;
                for (std::size_t i = 0; i < sums.size(); ++i)
                    sums[i] += row[i] * weight;
            }
        }
        for (float& sum : sums)
            sum /= total;
    }
    return result;
}

/// Shrinking a level and then filtering it bilinearly blurs it, with a variance of a quarter of a pixel
/// squared. This takes that back beforehand, which matters where the pixels are many degrees wide.
Panorama sharpened(const Panorama& source) {
    const auto [width, height] = source.size;
    const auto at = [&](int x, int y) {
        const int row = std::clamp(y, 0, height - 1);
        const int column = x + (row == y ? width : 3 * width / 2); // Over a pole, it is half way round.
        return source.pixels[Size{width, row}.pixels() + column % width];
    };
    Panorama result{source.size};
    for (int y = 0; y < height; ++y)
        for (int x = 0; x < width; ++x)
            result.pixels.push_back(glm::max(
                1.5F * at(x, y) - (at(x - 1, y) + at(x + 1, y) + at(x, y - 1) + at(x, y + 1)) / 8.0F, 0.0F));
    return result;
}

/// Spread as a distribution's are. `sineAt` inverts its cumulative share, giving the sine from the normal.
std::vector<Vec3> halfVectors(const auto& sineAt) {
    constexpr int count = 233; // With the golden ratio, a Fibonacci number makes an even lattice.
    std::vector<Vec3> vectors;
    for (int i = 0; i < count; ++i) {
        const double sine = sineAt((i + 0.5) / count);
        vectors.emplace_back(sine * std::cos(pi * wrapped((i + 0.5) * std::numbers::phi, 1)), 0,
                             std::sqrt(1 - sine * sine));
    }
    return vectors;
}

/// The share of light that leaves towards a viewer in the XZ plane. `rest` is the BRDF but for its
/// distribution.
Vec2 meanOver(std::span<const Vec3> halfway, double nv, const auto& rest) {
    const Vec3 view(std::sqrt(1 - nv * nv), 0, nv);
    Vec2 sum(0);
    for (const Vec3& h : halfway)
        if (const double vh = glm::dot(view, h), nl = 2 * vh * h.z - nv; nl > 0)
            sum += rest(nl, vh) * (4 * nl * vh / h.z);
    return sum / static_cast<double>(halfway.size());
}

} // namespace

Image prefilterEnvironment(const Image& panorama) {
    // The width at which each level after the first is blurred. A wider lobe needs fewer pixels.
    constexpr std::array blurredAt{256, 128, 64, 64, 64};
    Panorama source = resampled(panorama.size, sharpestWidth, sharpestWidth, [&](std::size_t index) {
        const glm::vec3 pixel(panorama.pixel(index));
        return panorama.holdsLight() ? glm::clamp(pixel, 0.0F, 1e30F) : glm::vec3(srgbToLinear(pixel));
    });
    Image result{source.size, PixelFormat::halfFloats, 1, blurredAt.size() + 1};
    const auto append = [&](const Panorama& level) {
        for (const glm::vec3& pixel : level.pixels)
            result.append({pixel, 1});
    };
    append(source);
    for (std::size_t level = 1; level <= blurredAt.size(); ++level) {
        source = resampled(source, blurredAt[level - 1]);
        const Panorama light =
            resampled(blurred(source, static_cast<double>(level) / blurredAt.size()), sharpestWidth >> level);
        append(light.size.width <= source.size.width ? sharpened(light) : light);
    }
    return result;
}

Image reflectanceTable() {
    constexpr int side = 32;
    Image table{{side, side}, PixelFormat::halfFloats};
    for (int y = 0; y < side; ++y) {
        const double alpha = std::pow(std::max(y / (side - 1.0), 0.01), 2);
        const std::vector<Vec3> facets =
            halfVectors([&](double u) { return std::sqrt(alpha * alpha * u / (1 - u + alpha * alpha * u)); });
        const std::vector<Vec3> fibres =
            halfVectors([&](double u) { return std::pow(u, alpha / (2 * alpha + 1)); });
        for (int x = 0; x < side; ++x) {
            const double nv = std::max(x / (side - 1.0), 0.01);
            const Vec2 splitSum = meanOver(facets, nv, [&](double nl, double vh) {
                const auto reach = [&](double c) {
                    return std::sqrt(alpha * alpha + (1 - alpha * alpha) * c * c);
                };
                const double slant = 1 - vh;
                const double grazing = slant * slant * slant * slant * slant;
                return Vec2(1 - grazing, grazing) * 0.5 / (nl * reach(nv) + nv * reach(nl));
            });
            const Vec2 sheen = meanOver(
                fibres, nv, [&](double nl, double /*vh*/) { return Vec2(0.25 / (nl + nv - nl * nv)); });
            table.append({splitSum, std::min(sheen.x, 1.0), 1});
        }
    }
    return table;
}

} // namespace diorama
