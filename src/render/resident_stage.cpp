#include "render/resident_stage.hpp"

#include "assets/mipmaps.hpp"

#include <fmt/format.h>

#include <bit>

namespace diorama {
namespace {

vk::SamplerCreateInfo samplerInfo(const gpu::Device& device, const Sampling& sampling) {
    const auto filter = [](Filter mode) {
        return mode == Filter::linear ? vk::Filter::eLinear : vk::Filter::eNearest;
    };
    const auto address = [](Wrap wrap) {
        using enum vk::SamplerAddressMode;
        return std::array{eRepeat, eClampToEdge, eMirroredRepeat}[static_cast<std::size_t>(wrap)];
    };
    const bool isSmooth = sampling.minify == Filter::linear && sampling.magnify == Filter::linear;
    // On a card it is all but free. On a CPU it makes every lookup many times slower.
    const bool anisotropic = isSmooth && sampling.mipmaps && device.features().samplerAnisotropy == VK_TRUE &&
                             device.properties().deviceType != vk::PhysicalDeviceType::eCpu;
    return vk::SamplerCreateInfo({}, filter(sampling.magnify), filter(sampling.minify),
                                 sampling.minify == Filter::linear ? vk::SamplerMipmapMode::eLinear
                                                                   : vk::SamplerMipmapMode::eNearest,
                                 address(sampling.wrapU), address(sampling.wrapV))
        .setAnisotropyEnable(anisotropic ? VK_TRUE : VK_FALSE)
        .setMaxAnisotropy(std::min(8.0F, device.properties().limits.maxSamplerAnisotropy))
        .setMaxLod(VK_LOD_CLAMP_NONE);
}

vk::SamplerCreateInfo shadowSamplerInfo(const gpu::Device& device, vk::Format format) {
    const Filter filter = device.featuresOf(format) & vk::FormatFeatureFlagBits::eSampledImageFilterLinear
                              ? Filter::linear
                              : Filter::nearest;
    return samplerInfo(device, {filter, filter, Wrap::clamp, Wrap::clamp, false})
        .setMipmapMode(vk::SamplerMipmapMode::eNearest)
        .setCompareEnable(VK_TRUE)
        .setCompareOp(vk::CompareOp::eLessOrEqual);
}

int longestSideFor(const gpu::Device& device, const Image& image) {
    const vk::PhysicalDeviceLimits& limits = device.properties().limits;
    return static_cast<int>(image.layers == 6 ? limits.maxImageDimensionCube : limits.maxImageDimension2D);
}

gpu::Texture uploadImage(gpu::Uploader& uploader, const Image& image, bool srgb, bool mipmaps) {
    using enum vk::Format;
    const vk::Extent2D extent(image.size.width, image.size.height);
    const auto smaller =
        mipmaps && image.levels == 1 ? smallerLevels(image, srgb) : std::vector<std::uint8_t>();
    return uploader.texture(
        {.extent = extent,
         .format = image.format == PixelFormat::halfFloats ? eR16G16B16A16Sfloat
                   : srgb                                  ? eR8G8B8A8Srgb
                                                           : eR8G8B8A8Unorm,
         .viewType = image.layers == 6 ? vk::ImageViewType::eCube : vk::ImageViewType::e2D,
         .layers = static_cast<std::uint32_t>(image.layers),
         .levels = static_cast<std::uint32_t>(
             smaller.empty() ? image.levels : std::bit_width(std::max(extent.width, extent.height)))},
        std::array{std::as_bytes(std::span(image.data)), std::as_bytes(std::span(smaller))});
}

} // namespace

ResidentSurface::Descriptor StagePreparer::descriptorFor(const TextureBinding& binding,
                                                         const TargetFormats& formats,
                                                         gpu::Uploader& uploader) {
    const Image* image = binding.image.get();
    const auto sampler = samplers_.get(image ? std::optional(binding.sampling) : std::nullopt, [&] {
        return std::make_shared<const vk::raii::Sampler>(device_.handle(),
                                                         image ? samplerInfo(device_, binding.sampling)
                                                               : shadowSamplerInfo(device_, formats.shadow));
    });
    if (image == nullptr)
        return {nullptr, sampler};
    const auto& texture = textures_.get({image, binding.srgb, binding.sampling.mipmaps}, [&] {
        std::optional<Image> smaller;
        if (const int most = longestSideFor(device_, *image);
            std::max(image->size.width, image->size.height) > most)
            smaller = shrinkToFit(*image, most);
        return std::pair(binding.image,
                         std::make_shared<const gpu::Texture>(uploadImage(
                             uploader, smaller ? *smaller : *image, binding.srgb, binding.sampling.mipmaps)));
    });
    return {texture.second, sampler};
}

void StagePreparer::upload(ResidentStage& resident, Diagnostics& diagnostics) {
    const Stage& stage = *resident.stage;
    gpu::Uploader& uploader = *uploader_;
    if (!constants_)
        constants_ = std::make_shared<const ConstantInputs>(uploader);
    resident.constants = constants_;
    for (const std::shared_ptr<const Mesh>& mesh : stage.meshes)
        resident.meshes.push_back(meshes_
                                      .get(mesh.get(),
                                           [&] {
                                               return std::pair(mesh, std::make_shared<const Geometry>(
                                                                          uploadMesh(uploader, *mesh)));
                                           })
                                      .second);

    for (std::size_t i = 0; i < stage.surfaces.size(); ++i)
        for (std::size_t k = 0; resident.surfaces[i].pipeline && k < stage.surfaces[i].samplers.size(); ++k) {
            const TextureBinding& binding = stage.surfaces[i].samplers[k];
            auto& descriptor = resident.surfaces[i].samplers.emplace_back();
            if (stage.surfaces[i].program->linked->samplers[k].used)
                descriptor = descriptorFor(binding, resident.formats, uploader);
            if (const gpu::Texture* texture = descriptor.texture.get();
                texture && texture->shape().extent !=
                               vk::Extent2D(binding.image->size.width, binding.image->size.height))
                diagnostics.warning(
                    Code::imageScaled, wholeFile(binding.origin),
                    fmt::format("the image is {}x{}, more than this device allows, so it was scaled to {}x{}",
                                binding.image->size.width, binding.image->size.height,
                                texture->shape().extent.width, texture->shape().extent.height),
                    fmt::format("save it at most {} pixels a side", longestSideFor(device_, *binding.image)));
        }
    uploader.finish();
}

std::shared_ptr<const ResidentStage> StagePreparer::prepare(const std::shared_ptr<const Stage>& stage,
                                                            bool wireframe, Diagnostics& diagnostics) {
    using enum vk::FormatFeatureFlagBits;
    const vk::PhysicalDeviceLimits& limits = device_.properties().limits;
    const TargetFormats formats{
        vk::Format::eR8G8B8A8Unorm, device_.depthFormat({}),
        device_.depthFormat(eSampledImage | eSampledImageFilterLinear),
        gpu::chooseSamples(limits.framebufferColorSampleCounts & limits.framebufferDepthSampleCounts,
                           stage->scene.window.samples)};
    const auto resident = std::make_shared<ResidentStage>(ResidentStage{stage, formats});
    resident->surfaces.resize(stage->surfaces.size());
    try {
        for (const Drawable& drawable : stage->drawables)
            for (int i = drawable.surface; i >= 0 && !resident->surfaces[i].pipeline;
                 i = stage->surfaces[i].caster) {
                const Surface& surface = stage->surfaces[i];
                const bool asLines = surface.state.wireframe ||
                                     (wireframe && !surface.fillsPicture && !surface.state.depthOnly);
                resident->surfaces[i].pipeline =
                    pipelines_.get(Pipeline::keyOf(surface, formats, asLines), [&] {
                        return std::make_shared<const Pipeline>(device_, pipelineCache_, surface, formats,
                                                                asLines);
                    });
            }
        upload(*resident, diagnostics);
    } catch (const InputError& error) {
        diagnostics.add(error.diagnostic);
        return nullptr;
    } catch (...) { // Some of what is remembered may never have been filled.
        uploader_ = std::make_unique<gpu::Uploader>(device_);
        constants_.reset();
        meshes_ = {};
        textures_ = {};
        throw;
    }
    meshes_.sweep();
    textures_.sweep();
    samplers_.sweep();
    pipelines_.sweep();
    return resident;
}

} // namespace diorama
