#include "render/record/transfers.hpp"

namespace diorama {

void recordCopy(const vk::raii::CommandBuffer& commands, const Resource& from, const Resource& to,
                bool flips) {
    if (from.buffer && to.buffer) {
        commands.copyBuffer(from.buffer->handle(), to.buffer->handle(),
                            vk::BufferCopy(0, 0, to.buffer->size()));
        return;
    }
    // Row by row rather than by a blit, which not every device can do with depths and whole numbers.
    const gpu::TextureShape& shape = to.texture->shape();
    const auto rows = static_cast<int>(flips ? shape.extent.height : 1);
    std::vector<vk::ImageCopy> regions;
    for (int row = 0; row < rows; ++row)
        regions.emplace_back(shape.layersOf(0), vk::Offset3D(0, row, 0), shape.layersOf(0),
                             vk::Offset3D(0, rows - 1 - row, 0),
                             vk::Extent3D(shape.extent.width, shape.extent.height / rows, 1));
    commands.copyImage(from.texture->image(), from.state.layout, to.texture->image(), to.state.layout,
                       regions);
}

void recordMipmaps(const vk::raii::CommandBuffer& commands, const gpu::Texture& texture) {
    const gpu::TextureShape& shape = texture.shape();
    const auto cornersOf = [&](std::uint32_t level) {
        const vk::Extent3D extent = shape.extentOf(level);
        return std::array{vk::Offset3D(),
                          vk::Offset3D(static_cast<int>(extent.width), static_cast<int>(extent.height), 1)};
    };
    // Each level is a target and then a source, so that all end as they began.
    const gpu::Access source = accessFor({Role::mipmaps});
    const gpu::Access target = gpu::access::copyTarget;
    for (std::uint32_t level = 1; level < shape.levels; ++level) {
        const vk::ImageSubresourceRange range(shape.aspect(), level, 1, 0, shape.layers);
        gpu::transition(commands, texture.image(), source, target, range);
        commands.blitImage(texture.image(), source.layout, texture.image(), target.layout,
                           vk::ImageBlit(shape.layersOf(level - 1), cornersOf(level - 1),
                                         shape.layersOf(level), cornersOf(level)),
                           vk::Filter::eLinear);
        gpu::transition(commands, texture.image(), target, source, range);
    }
}

void recordReset(const vk::raii::CommandBuffer& commands, const Resource& target,
                 const gpu::Buffer* initial) {
    if (target.texture) {
        const vk::ImageSubresourceRange whole = target.texture->shape().whole();
        if (whole.aspectMask == vk::ImageAspectFlagBits::eDepth)
            commands.clearDepthStencilImage(target.texture->image(), target.state.layout,
                                            vk::ClearDepthStencilValue(0), whole);
        else
            commands.clearColorImage(target.texture->image(), target.state.layout, vk::ClearColorValue(),
                                     whole);
        return;
    }
    commands.fillBuffer(target.buffer->handle(), 0, VK_WHOLE_SIZE, 0);
    if (initial == nullptr)
        return;
    const gpu::Access write = gpu::access::copyTarget;
    const vk::MemoryBarrier2 barrier(write.stages, write.flags, write.stages, write.flags);
    commands.pipelineBarrier2(vk::DependencyInfo().setMemoryBarriers(barrier));
    commands.copyBuffer(initial->handle(), target.buffer->handle(), vk::BufferCopy(0, 0, initial->size()));
}

void recordDownload(const vk::raii::CommandBuffer& commands, const gpu::Buffer& from, const gpu::Buffer& to) {
    const gpu::Access write = gpu::access::copyTarget;
    const vk::MemoryBarrier2 barrier(write.stages, write.flags, gpu::access::Stage::eHost,
                                     gpu::access::Flag::eHostRead);
    commands.copyBuffer(from.handle(), to.handle(), vk::BufferCopy(0, 0, to.size()));
    commands.pipelineBarrier2(vk::DependencyInfo().setMemoryBarriers(barrier));
}

} // namespace diorama
