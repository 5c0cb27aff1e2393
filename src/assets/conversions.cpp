#include "assets/conversions.hpp"

namespace diorama {
namespace {

/// From a scattering of its pixels.
double shareOf(const Image& image, const auto& holds) {
    constexpr int looks = 1000;
    int count = 0;
    for (std::size_t i = 0; i < looks; ++i)
        count += holds(image.pixel(i * 2654435761 % image.size.pixels())) ? 1 : 0;
    return static_cast<double>(count) / looks;
}

} // namespace

Image maskFrom(const Image& image) {
    bool hasAlpha = false;
    for (std::size_t i = 0; i < image.size.pixels() && !hasAlpha; ++i)
        hasAlpha = image.pixel(i).a < 1;
    Image mask{image.size};
    for (std::size_t i = 0; i < image.size.pixels(); ++i) {
        const glm::vec4 pixel = image.pixel(i);
        mask.append({glm::vec3(hasAlpha ? pixel.a : (pixel.r + pixel.g + pixel.b) / 3), 1});
    }
    return mask;
}

Image normalMapFrom(Image image) {
    const auto isBluish = [](const glm::vec4& pixel) { return pixel.b > std::min(pixel.r, pixel.g) + 0.15F; };
    if (shareOf(image, isBluish) > 0.5)
        return image;
    const auto [width, height] = image.size;
    const auto heightAt = [&, size = image.size](int x, int y) {
        return image
            .pixel(Size{size.width, (y + size.height) % size.height}.pixels() + (x + size.width) % size.width)
            .g;
    };
    const float steepness = static_cast<float>(width) / 200;
    Image normals{image.size};
    for (int y = 0; y < height; ++y)
        for (int x = 0; x < width; ++x) {
            const glm::vec2 downhill(heightAt(x - 1, y) - heightAt(x + 1, y),
                                     heightAt(x, y + 1) - heightAt(x, y - 1));
            normals.append({glm::normalize(glm::vec3(downhill * steepness, 1)) * 0.5F + 0.5F, 1});
        }
    return normals;
}

bool isSoftMask(const Image& mask) {
    return shareOf(mask, [](const glm::vec4& pixel) { return pixel.r > 0.1F && pixel.r < 0.9F; }) > 0.25;
}

} // namespace diorama
