#include "render/resident/formats.hpp"

namespace diorama {

vk::Format formatOf(const gpu::Device& device, const GraphImage& image) {
    using enum vk::Format;
    using enum vk::FormatFeatureFlagBits;
    if (image.kind != GraphImage::Kind::color)
        return device.depthFormat(image.kind == GraphImage::Kind::depth
                                      ? eSampledImage
                                      : eSampledImage | eSampledImageFilterLinear);
    // clang-format off
    constexpr std::array formats{
        eR32G32B32A32Sfloat, eR16G16B16A16Sfloat, eR16G16B16A16Unorm, eR8G8B8A8Unorm,
        eR32G32Sfloat, eR16G16Sfloat, eR16G16Unorm, eR8G8Unorm, eR32Sfloat, eR16Sfloat, eR16Unorm, eR8Unorm,
        eR32G32B32A32Uint, eR16G16B16A16Uint, eR8G8B8A8Uint, eR32G32Uint, eR32Uint, eR16Uint, eR8Uint,
        eR32G32B32A32Sint, eR32G32Sint, eR32Sint};
    // clang-format on
    return formats[static_cast<std::size_t>(image.format)];
}

TargetFormats targetFormatsOf(const gpu::Device& device, const Stage& stage, const Step& step) {
    const auto* objects = std::get_if<DrawObjects>(&step.job);
    TargetFormats formats{.depth = objects ? device.depthFormat({}) : vk::Format::eUndefined};
    for (const Use& use : step.uses) {
        if (use.role == Role::color)
            formats.colors[formats.colorCount++] =
                formatOf(device, stage.graph.images[std::get<ImageId>(use.resource)]);
        else if (use.role == Role::depth)
            formats.depth = formatOf(device, stage.graph.images[std::get<ImageId>(use.resource)]);
    }
    if (objects == nullptr || objects->samples == 1 ||
        !(device.featuresOf(formats.colors[0]) & vk::FormatFeatureFlagBits::eColorAttachment))
        return formats;
    const vk::SampleCountFlags ofColor =
        device.physical()
            .getImageFormatProperties(formats.colors[0], vk::ImageType::e2D, vk::ImageTiling::eOptimal,
                                      vk::ImageUsageFlagBits::eColorAttachment)
            .sampleCounts;
    const vk::PhysicalDeviceLimits& limits = device.properties().limits;
    formats.samples = gpu::chooseSamples(ofColor & limits.framebufferColorSampleCounts &
                                             limits.framebufferDepthSampleCounts,
                                         objects->samples);
    return formats;
}

} // namespace diorama
