#include "assets/panorama.hpp"

#include <algorithm>

namespace diorama {
namespace {

/// For each face of a cube map, as Vulkan has it: the way across, the way down, and its middle.
const std::array<Mat3, 6> faceAxes{Mat3(0, 0, -1, 0, -1, 0, 1, 0, 0), Mat3(0, 0, 1, 0, -1, 0, -1, 0, 0),
                                   Mat3(1, 0, 0, 0, 0, 1, 0, 1, 0),   Mat3(1, 0, 0, 0, 0, -1, 0, -1, 0),
                                   Mat3(1, 0, 0, 0, -1, 0, 0, 0, 1),  Mat3(-1, 0, 0, 0, -1, 0, 0, 0, -1)};

glm::vec4 filtered(const Image& image, int layer, const Vec2& uv, bool wrapsAround) {
    const auto [width, height] = image.size;
    const Vec2 place = uv * Vec2(width, height) - 0.5;
    const glm::ivec2 corner(glm::floor(place));
    const glm::vec2 blend(glm::fract(place));
    const auto row = [&](int y) {
        const std::size_t first = Size{width, layer * height + std::clamp(y, 0, height - 1)}.pixels();
        const auto at = [&](int x) {
            return image.pixel(first + (wrapsAround ? (x + width) % width : std::clamp(x, 0, width - 1)));
        };
        return glm::mix(at(corner.x), at(corner.x + 1), blend.x);
    };
    return glm::mix(row(corner.y), row(corner.y + 1), blend.y);
}

Image panoramaOf(int height, PixelFormat format, const auto& colorToward) {
    Image panorama{{2 * height, height}, format};
    for (int y = 0; y < height; ++y)
        for (int x = 0; x < 2 * height; ++x) {
            const double around = pi * ((x + 0.5) / height - 1);
            const double down = pi * (y + 0.5) / height;
            panorama.append(colorToward(
                Vec3(std::sin(around) * std::sin(down), std::cos(down), -std::cos(around) * std::sin(down))));
        }
    return panorama;
}

} // namespace

Image panoramaFromCube(const Image& cube) {
    return panoramaOf(std::clamp(2 * cube.size.width, 256, 2048), cube.format, [&](const Vec3& direction) {
        const auto* face = std::ranges::max_element(
            faceAxes, {}, [&](const Mat3& axes) { return glm::dot(axes[2], direction); });
        const Vec3 local = direction * *face;
        return filtered(cube, static_cast<int>(face - faceAxes.data()), Vec2(local) / local.z * 0.5 + 0.5,
                        false);
    });
}

Image cubeFromPanorama(const Image& panorama) {
    const int side = std::clamp(panorama.size.width / 4, 16, 1024);
    Image cube{{side, side}, panorama.format, 6};
    for (const Mat3& axes : faceAxes)
        for (int y = 0; y < side; ++y)
            for (int x = 0; x < side; ++x) {
                const Vec3 way = glm::normalize(
                    axes * Vec3((Vec2(x, y) + 0.5) * 2.0 / static_cast<double>(side) - 1.0, 1));
                cube.append(filtered(
                    panorama, 0, {0.5 + std::atan2(way.x, -way.z) / (2 * pi), std::acos(way.y) / pi}, true));
            }
    return cube;
}

Image studioPanorama() {
    constexpr double blur = 0.175;
    return panoramaOf(128, PixelFormat::halfFloats, [](const Vec3& direction) {
        const auto softBox = [&](const Vec3& centre, double size) {
            const double spread = size + blur;
            return glm::smoothstep(0.0, glm::mix(0.4, 1.0, blur / spread),
                                   1 - (1 - glm::dot(direction, centre)) / spread) *
                   size / spread;
        };
        const Vec3 room = glm::mix(Vec3(0.2, 0.19, 0.18) * (1 - 0.3 * direction.y),
                                   Vec3(0.42, 0.44, 0.48) * (1 + 0.25 * direction.z),
                                   glm::smoothstep(-0.05 - blur, 0.25 + blur, direction.y));
        return glm::vec4(room + Vec3(3, 2.9, 2.7) * softBox({-0.36, 0.8, 0.48}, 0.1) +
                             Vec3(1.7, 1.8, 2) * softBox({0.8, 0.36, -0.48}, 0.07),
                         1);
    });
}

} // namespace diorama
