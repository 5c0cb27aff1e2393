#include "assets/samples.hpp"

#include "assets/panorama.hpp"
#include "base/text.hpp"

#include <stb_easy_font.h>

#include <algorithm>
#include <utility>

namespace diorama {
namespace {

/// From 0 to 1.
double randomAt(int x, int y, int seed) {
    std::uint32_t bits = static_cast<std::uint32_t>(x) * 0x9E3779B1U ^
                         static_cast<std::uint32_t>(y) * 0x85EBCA77U ^
                         static_cast<std::uint32_t>(seed + 1) * 0xC2B2AE3DU;
    for (const std::uint32_t factor : {0x7FEB352DU, 0x846CA68BU})
        bits = (bits ^ bits >> 15) * factor;
    return (bits >> 8) / 16777215.0;
}

Image painted(Size size, const auto& colorAt) {
    Image image{size};
    for (int y = 0; y < size.height; ++y)
        for (int x = 0; x < size.width; ++x)
            image.append(colorAt(x, y));
    return image;
}

/// Green and alpha are red and blue, 37 across and 17 down. Shaders make 3D noise from one lookup by that.
Image whiteNoise(int side, bool isGrey) {
    return painted({side, side}, [&](int x, int y) {
        const int fromX = (x - 37 + 2 * side) % side;
        const int fromY = (y - 17 + side) % side;
        return isGrey ? Vec4(randomAt(x, y, 0), 0, 0, 1)
                      : Vec4(randomAt(x, y, 0), randomAt(fromX, fromY, 0), randomAt(x, y, 1),
                             randomAt(fromX, fromY, 1));
    });
}

Image noiseVolume(bool isGrey) {
    constexpr int side = 32;
    Image volume = painted({side, side * side}, [&](int x, int y) {
        return isGrey ? Vec4(randomAt(x, y, 0), 0, 0, 1)
                      : Vec4(randomAt(x, y, 0), randomAt(x, y, 1), randomAt(x, y, 2), randomAt(x, y, 3));
    });
    return {{side, side}, volume.format, side, 1, std::move(volume.data)};
}

/// White noise, with its low frequencies taken out and its values spread evenly again, a few times over.
std::vector<double> blueTile(int side, int seed) {
    std::vector<double> values(Size{side, side}.pixels());
    for (int i = 0; i < side * side; ++i)
        values[i] = randomAt(i, 0, seed);
    std::vector<std::pair<double, int>> order(values.size());
    for (int round = 0; round < 3; ++round) {
        for (int i = 0; i < side * side; ++i) {
            order[i] = {9 * values[i], i};
            for (int n = 0; n < 9; ++n)
                order[i].first -=
                    values[(i / side + n / 3 + side - 1) % side * side + (i + n % 3 + side - 1) % side];
        }
        std::ranges::sort(order);
        for (int rank = 0; rank < side * side; ++rank)
            values[order[rank].second] = rank / (side * side - 1.0);
    }
    return values;
}

Image blueNoise() {
    constexpr int side = 128;
    const std::array tiles{blueTile(side, 0), blueTile(side, 1), blueTile(side, 2), blueTile(side, 3)};
    return painted({1024, 1024}, [&](int x, int y) {
        const int i = y % side * side + x % side;
        return Vec4(tiles[0][i], tiles[1][i], tiles[2][i], tiles[3][i]);
    });
}

Image bayer() {
    return painted({8, 8}, [](int x, int y) {
        int rank = 0;
        for (int bit = 0; bit < 3; ++bit)
            rank = rank << 2 | ((x ^ y) >> bit & 1) << 1 | (y >> bit & 1);
        return Vec4(rank / 64.0, 0, 0, 1);
    });
}

/// The middle and half the size of each of a character's strokes, in a cell from 0 to 1.
std::vector<Vec4> strokesOf(int character) {
    std::array<char, 2> text{static_cast<char>(character), 0};
    std::vector<glm::vec4> corners(256);
    const int count = character > ' ' && character < 127
                          ? stb_easy_font_print(0, 0, text.data(), nullptr, corners.data(),
                                                static_cast<int>(corners.size() * sizeof corners[0]))
                          : 0;
    const Vec2 unit(0.07, 0.075);
    std::vector<Vec4> strokes;
    for (std::size_t i = 0; std::cmp_less(i, count); ++i) {
        const Vec2 low(corners[4 * i]);
        const Vec2 high(corners[4 * i + 2]);
        strokes.emplace_back(
            0.5 + ((low + high) / 2.0 - Vec2((stb_easy_font_width(text.data()) - 1) / 2.0, 3.8)) * unit,
            (high - low) / 2.0 * unit + 0.004);
    }
    return strokes;
}

/// Sixteen rows of sixteen characters: coverage in red, and in alpha the distance outward plus a half.
Image fontSheet() {
    constexpr int cell = 64;
    std::vector<std::vector<Vec4>> characters(256);
    for (int character = 0; character < 256; ++character)
        characters[character] = strokesOf(character);
    return painted({16 * cell, 16 * cell}, [&](int x, int y) {
        const Vec2 place = (Vec2(x % cell, y % cell) + 0.5) / double{cell};
        double distance = 0.5;
        Vec2 away(0);
        for (const Vec4& stroke : characters[y / cell * 16 + x / cell]) {
            const Vec2 beyond = glm::abs(place - Vec2(stroke)) - Vec2(stroke.z, stroke.w);
            const Vec2 outside = glm::max(beyond, 0.0);
            if (const double own = glm::length(outside) + std::min(std::max(beyond.x, beyond.y), 0.0);
                own < distance) {
                distance = own;
                away = outside * glm::sign(place - Vec2(stroke)) / std::max(own, 1e-6);
            }
        }
        return Vec4(0.5 - distance * cell, 0.5 + away / 2.0, 0.5 + distance);
    });
}

/// Tiles over the unit square, with `cells` of its coarsest features each way.
double cloudAt(const Vec2& place, glm::ivec2 cells, int seed) {
    double sum = 0;
    double weight = 0.52;
    for (int octave = 0; octave < 6; ++octave, cells *= 2, weight *= 0.5) {
        const Vec2 scaled = place * Vec2(cells);
        const glm::ivec2 cell(scaled);
        const Vec2 blend = glm::smoothstep(0.0, 1.0, glm::fract(scaled));
        const auto row = [&](int y) {
            return std::lerp(randomAt(cell.x % cells.x, y % cells.y, seed),
                             randomAt((cell.x + 1) % cells.x, y % cells.y, seed), blend.x);
        };
        sum += weight * std::lerp(row(cell.y), row(cell.y + 1), blend.y);
    }
    return sum;
}

Image material(glm::ivec2 cells, const Vec3& dark, const Vec3& light, int seed) {
    return painted({512, 512}, [&](int x, int y) {
        const double veins = 1 - std::abs(2 * cloudAt(Vec2(x, y) / 512.0, cells, seed) - 1);
        return Vec4(glm::mix(light, dark, veins * veins * veins) * (0.85 + 0.3 * randomAt(x, y, seed)), 1);
    });
}

/// Hills under a sun. It wraps around, so it serves as a panorama too.
Image landscape(Size size) {
    return painted(size, [&](int x, int y) {
        const Vec2 place = Vec2(x, y) / Vec2(size.width, size.height);
        const double sun = glm::length((place - Vec2(0.68, 0.22)) * Vec2(size.aspect(), 1));
        Vec3 color =
            glm::mix(Vec3(0.16, 0.38, 0.8), Vec3(0.95, 0.8, 0.65), std::min(place.y * place.y * 4, 1.0));
        if (place.y < 0.55)
            color = glm::mix(color, Vec3(1),
                             glm::smoothstep(0.52, 0.75, cloudAt(place, {5, 12}, 7)) *
                                 glm::smoothstep(0.0, 0.15, place.y));
        color = glm::mix(Vec3(1, 0.96, 0.75), color, glm::smoothstep(0.05, 0.056, sun)) +
                0.25 * std::exp(-8 * sun);
        const std::array ridges{Vec3(0.42, 0.45, 0.62), Vec3(0.2, 0.38, 0.36), Vec3(0.3, 0.5, 0.14),
                                Vec3(0.72, 0.42, 0.16)};
        for (int i = 3; i >= 0 && place.y > 0.3; --i)
            if (place.y > 0.3 + 0.13 * i + 0.26 * cloudAt({place.x, 0}, {7 - i, 1}, i))
                return Vec4(ridges[i] * (0.55 + 0.9 * cloudAt(place, {24, 24}, i)), 1);
        return Vec4(color, 1);
    });
}

struct Sample {
    std::string_view name;
    Image (*make)();
};

constexpr std::array<Sample, 13> sampleTable{{
    {"noise", [] { return whiteNoise(256, false); }},
    {"smallNoise", [] { return whiteNoise(64, false); }},
    {"greyNoise", [] { return whiteNoise(256, true); }},
    {"smallGreyNoise", [] { return whiteNoise(64, true); }},
    {"blueNoise", blueNoise},
    {"bayer", bayer},
    {"font", fontSheet},
    {"picture", [] { return landscape({768, 432}); }},
    {"stone", [] { return material({8, 8}, {0.25, 0.23, 0.21}, {0.75, 0.72, 0.66}, 1); }},
    {"wood", [] { return material({2, 16}, {0.33, 0.17, 0.07}, {0.78, 0.55, 0.3}, 2); }},
    {"rust", [] { return material({5, 5}, {0.45, 0.2, 0.1}, {0.45, 0.55, 0.5}, 3); }},
    {"checker",
     [] { return painted({256, 256}, [](int x, int y) { return Vec4(Vec3((x / 32 + y / 32) % 2), 1); }); }},
    {"black", [] { return solidImage({0, 0, 0, 1}); }},
}};

} // namespace

std::vector<std::string> sampleNames() {
    std::vector<std::string> names;
    std::ranges::transform(sampleTable, std::back_inserter(names),
                           [](const Sample& sample) { return std::string(sample.name); });
    return names;
}

Image makeSample(std::string_view name, SampleShape shape) {
    const std::string plain = lowerCase(name);
    if (shape == SampleShape::volume && contains(plain, "noise"))
        return noiseVolume(contains(plain, "grey"));
    if (shape == SampleShape::cube && plain == "picture")
        return cubeFromPanorama(landscape({1024, 512}));
    const Image flat = std::ranges::find_if(sampleTable, [&](const Sample& sample) {
                           return equalIgnoringCase(sample.name, name);
                       })->make();
    return shape == SampleShape::cube ? cubeFromPanorama(flat) : flat;
}

} // namespace diorama
