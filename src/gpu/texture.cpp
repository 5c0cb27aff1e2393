#include "gpu/texture.hpp"

namespace diorama::gpu {
namespace {

vk::ImageCreateInfo imageInfo(const TextureShape& shape) {
    const bool isCube = shape.viewType == vk::ImageViewType::eCube;
    return {isCube ? vk::ImageCreateFlagBits::eCubeCompatible : vk::ImageCreateFlags(),
            shape.isVolume()                           ? vk::ImageType::e3D
            : shape.viewType == vk::ImageViewType::e1D ? vk::ImageType::e1D
                                                       : vk::ImageType::e2D,
            shape.format,
            shape.extentOf(0),
            shape.levels,
            shape.whole().layerCount,
            shape.samples,
            vk::ImageTiling::eOptimal,
            shape.usage};
}

} // namespace

void transition(const vk::raii::CommandBuffer& commands, vk::Image image, const Access& from,
                const Access& to, const vk::ImageSubresourceRange& range) {
    const vk::ImageMemoryBarrier2 barrier(from.stages, from.flags, to.stages, to.flags, from.layout,
                                          to.layout, VK_QUEUE_FAMILY_IGNORED, VK_QUEUE_FAMILY_IGNORED, image,
                                          range);
    commands.pipelineBarrier2(vk::DependencyInfo().setImageMemoryBarriers(barrier));
}

Texture::Texture(const Device& device, const TextureShape& shape)
    : shape_(shape), image_(device.handle(), imageInfo(shape)) {
    memory_ = device.allocator().allocate(image_.getMemoryRequirements(), MemoryUse::device, true);
    image_.bindMemory(memory_->memory, memory_->offset);
    view_ = device.handle().createImageView({{}, *image_, shape.viewType, shape.format, {}, shape.whole()});
}

vk::raii::ImageView Texture::topView(const Device& device, std::optional<std::uint32_t> layer) const {
    return device.handle().createImageView(
        {{},
         *image_,
         layer ? vk::ImageViewType::e2D : shape_.viewType,
         shape_.format,
         {},
         {shape_.aspect(), 0, 1, layer.value_or(0), layer ? 1 : shape_.layers}});
}

void Texture::transition(const vk::raii::CommandBuffer& commands, const Access& from,
                         const Access& to) const {
    gpu::transition(commands, *image_, from, to, shape_.whole());
}

} // namespace diorama::gpu
