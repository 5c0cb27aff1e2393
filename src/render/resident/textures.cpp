#include "render/resident/textures.hpp"

#include "assets/mipmaps.hpp"
#include "base/diagnostic.hpp"

#include <fmt/format.h>

#include <bit>
#include <utility>

namespace diorama {
namespace {

using Shape = Sampler::Shape;

/// Nothing if it already has the shape.
std::optional<Image> reshaped(const Image& image, Shape shape) {
    const auto [width, height] = image.size;
    const std::size_t pixelBytes = image.pixelBytes();
    if (shape == Shape::line)
        return Image{
            {width, 1}, image.format, 1, 1, {image.data.data(), image.data.data() + width * pixelBytes}};
    if ((shape != Shape::array && shape != Shape::volume) || image.layers > 1 ||
        std::max(width, height) % std::min(width, height) != 0)
        return std::nullopt;
    const int side = std::min(width, height);
    Image slices{{side, side}, image.format, std::max(width, height) / side};
    for (int slice = 0; slice < slices.layers; ++slice)
        for (int y = 0; y < side; ++y) {
            const std::size_t first = width > height ? y * width + slice * side : (slice * side + y) * side;
            slices.data.insert(slices.data.end(), image.data.data() + first * pixelBytes,
                               image.data.data() + (first + side) * pixelBytes);
        }
    return slices;
}

/// Nothing if the device can sample it as it is.
std::optional<Image> recoded(const gpu::Device& device, const Image& image, bool srgb) {
    const auto filters = [&](vk::Format format) {
        return static_cast<bool>(device.featuresOf(format) &
                                 vk::FormatFeatureFlagBits::eSampledImageFilterLinear);
    };
    if (image.format == PixelFormat::shorts && srgb) { // Only bytes have a format that decodes.
        Image light{image.size, PixelFormat::halfFloats, image.layers};
        for (std::size_t i = 0; i < image.size.pixels() * image.layers; ++i)
            light.append({srgbToLinear(Vec3(image.pixel(i))), image.pixel(i).a});
        return light;
    }
    if ((image.format == PixelFormat::shorts && !filters(vk::Format::eR16G16B16A16Unorm)) ||
        (image.format == PixelFormat::floats && !filters(vk::Format::eR32G32B32A32Sfloat)))
        return converted(image, PixelFormat::halfFloats);
    return std::nullopt;
}

/// As the numbers that the file holds: to 255, to 65,535, or rounded.
std::vector<glm::ivec4> wholeNumbersOf(const Image& image) {
    const float scale = image.holdsLight() ? 1.0F : image.format == PixelFormat::bytes ? 255.0F : 65535.0F;
    std::vector<glm::ivec4> numbers;
    for (std::size_t i = 0; i < image.size.pixels() * image.layers; ++i)
        numbers.emplace_back(glm::round(glm::clamp(image.pixel(i) * scale, -2e9F, 2e9F)));
    return numbers;
}

std::vector<std::uint16_t> depthsOf(const Image& image) {
    std::vector<std::uint16_t> depths;
    for (std::size_t i = 0; i < image.size.pixels() * image.layers; ++i)
        depths.push_back(
            static_cast<std::uint16_t>(std::lround(glm::clamp(image.pixel(i).r, 0.0F, 1.0F) * 65535)));
    return depths;
}

gpu::Texture uploadPixels(gpu::Uploader& uploader, const Image& image, const TextureRecipe& recipe) {
    using enum vk::Format;
    using enum vk::ImageViewType;
    gpu::TextureShape shape{
        .extent = vk::Extent2D(image.size.width, image.size.height),
        .viewType = std::array{e2D, eCube, e1D, e3D, e2DArray}[static_cast<std::size_t>(recipe.type.shape)],
        .layers = static_cast<std::uint32_t>(image.layers)};
    const auto upload = [&](vk::Format format, const auto&... parts) {
        shape.format = format;
        return uploader.texture(shape, std::array{std::as_bytes(std::span(parts))...});
    };
    if (recipe.type.compares)
        return upload(eD16Unorm, depthsOf(image));
    if (recipe.type.scalar != Scalar::float32)
        return upload(recipe.type.scalar == Scalar::int32 ? eR32G32B32A32Sint : eR32G32B32A32Uint,
                      wholeNumbersOf(image));

    const auto smaller = recipe.mipmaps && image.levels == 1 && !shape.isVolume()
                             ? smallerLevels(image, recipe.srgb)
                             : std::vector<std::uint8_t>();
    shape.levels = static_cast<std::uint32_t>(
        smaller.empty() ? image.levels : std::bit_width(std::max(shape.extent.width, shape.extent.height)));
    const std::array formats{recipe.srgb ? eR8G8B8A8Srgb : eR8G8B8A8Unorm, eR16G16B16A16Unorm,
                             eR16G16B16A16Sfloat, eR32G32B32A32Sfloat};
    return upload(formats[static_cast<std::size_t>(image.format)], image.data, smaller);
}

} // namespace

UploadedTexture uploadTexture(const gpu::Device& device, gpu::Uploader& uploader, const Image& image,
                              const TextureRecipe& recipe) {
    const vk::PhysicalDeviceLimits& limits = device.properties().limits;
    const Shape shape = recipe.type.shape;
    std::optional<Image> changed = reshaped(image, shape);
    const auto current = [&]() -> const Image& { return changed ? *changed : image; };

    const std::uint32_t mostLayers =
        shape == Shape::volume ? limits.maxImageDimension3D : limits.maxImageArrayLayers;
    if (std::cmp_greater(current().layers, mostLayers))
        throw MachineError(fmt::format("a texture has {} slices, and this device allows {}; use fewer",
                                       current().layers, mostLayers));
    const auto most = static_cast<int>(
        std::array{limits.maxImageDimension2D, limits.maxImageDimensionCube, limits.maxImageDimension1D,
                   limits.maxImageDimension3D, limits.maxImageDimension2D}[static_cast<std::size_t>(shape)]);
    const bool isTooLarge = std::max(current().size.width, current().size.height) > most;
    if (isTooLarge)
        changed = shrinkToFit(current(), most);
    if (std::optional<Image> other =
            recipe.type.scalar == Scalar::float32 ? recoded(device, current(), recipe.srgb) : std::nullopt)
        changed = std::move(other);
    return {uploadPixels(uploader, current(), recipe), isTooLarge ? std::optional(most) : std::nullopt,
            image.size};
}

vk::raii::Sampler createSampler(const gpu::Device& device, Sampling sampling,
                                std::optional<vk::Format> compared) {
    if (compared && !(device.featuresOf(*compared) & vk::FormatFeatureFlagBits::eSampledImageFilterLinear))
        sampling.minify = sampling.magnify = Filter::nearest;
    const auto filter = [](Filter mode) {
        return mode == Filter::linear ? vk::Filter::eLinear : vk::Filter::eNearest;
    };
    const auto address = [&](Wrap wrap) {
        using enum vk::SamplerAddressMode;
        return sampling.whiteBorder
                   ? eClampToBorder
                   : std::array{eRepeat, eClampToEdge, eMirroredRepeat}[static_cast<std::size_t>(wrap)];
    };
    const bool isSmooth = sampling.minify == Filter::linear && sampling.magnify == Filter::linear;
    // On a card it is all but free. On a CPU it makes every lookup many times slower.
    const bool anisotropic = isSmooth && sampling.mipmaps && device.features().samplerAnisotropy == VK_TRUE &&
                             device.properties().deviceType != vk::PhysicalDeviceType::eCpu;
    // Without mipmaps it stays on the first level of an image that has them for another sampler's sake.
    // A limit of 0 would leave no way to tell shrinking from enlarging.
    const float lastLevel = sampling.mipmaps                      ? VK_LOD_CLAMP_NONE
                            : sampling.minify == sampling.magnify ? 0
                                                                  : 0.25F;
    return device.handle().createSampler(
        vk::SamplerCreateInfo({}, filter(sampling.magnify), filter(sampling.minify),
                              sampling.minify == Filter::linear && sampling.mipmaps
                                  ? vk::SamplerMipmapMode::eLinear
                                  : vk::SamplerMipmapMode::eNearest,
                              address(sampling.wrapU), address(sampling.wrapV), address(sampling.wrapU))
            .setAnisotropyEnable(anisotropic ? VK_TRUE : VK_FALSE)
            .setMaxAnisotropy(std::min(8.0F, device.properties().limits.maxSamplerAnisotropy))
            .setMaxLod(lastLevel)
            .setBorderColor(vk::BorderColor::eFloatOpaqueWhite)
            .setCompareEnable(compared ? VK_TRUE : VK_FALSE)
            .setCompareOp(vk::CompareOp::eLessOrEqual));
}

} // namespace diorama
