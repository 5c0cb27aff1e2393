#include "gpu/uploader.hpp"

#include <vulkan/vulkan_format_traits.hpp>

#include <algorithm>
#include <array>

namespace diorama::gpu {
const Buffer& Uploader::stage(std::span<const Bytes> parts) {
    constexpr vk::DeviceSize mostStaged = vk::DeviceSize{64} << 20;
    if (stagedBytes_ > mostStaged)
        finish();
    if (staging_.empty())
        commands_.begin();
    vk::DeviceSize size = 0;
    for (const Bytes part : parts)
        size += part.size();
    const Buffer& staging =
        staging_.emplace_back(device_, size, vk::BufferUsageFlagBits::eTransferSrc, MemoryUse::staging);
    stagedBytes_ += size;
    std::byte* next = staging.mapped();
    for (const Bytes part : parts)
        next = std::ranges::copy(part, next).out;
    return staging;
}

Buffer Uploader::buffer(std::span<const Bytes> parts, vk::BufferUsageFlags usage) {
    const Buffer& staging = stage(parts);
    Buffer result(device_, staging.size(), usage | vk::BufferUsageFlagBits::eTransferDst, MemoryUse::device);
    commands_.buffer().copyBuffer(staging.handle(), result.handle(), vk::BufferCopy(0, 0, staging.size()));
    return result;
}

Texture Uploader::texture(TextureShape shape, std::span<const Bytes> pixels) {
    shape.usage |= vk::ImageUsageFlagBits::eSampled | vk::ImageUsageFlagBits::eTransferDst;
    Texture result(device_, shape);
    const Buffer& staging = stage(pixels);

    std::vector<vk::BufferImageCopy> levels;
    vk::DeviceSize offset = 0;
    for (std::uint32_t level = 0; level < shape.levels; ++level) {
        const vk::Extent3D extent = shape.extentOf(level);
        levels.emplace_back(offset, 0, 0, shape.layersOf(level), vk::Offset3D(), extent);
        offset += vk::DeviceSize{extent.width} * extent.height * shape.layers * vk::blockSize(shape.format);
    }
    result.transition(commands_.buffer(), access::none, access::copyTarget);
    commands_.buffer().copyBufferToImage(staging.handle(), result.image(), access::copyTarget.layout, levels);
    result.transition(commands_.buffer(), access::copyTarget, access::sampled);
    return result;
}

void Uploader::finish() {
    if (staging_.empty())
        return;
    const vk::MemoryBarrier2 barrier(access::Stage::eTransfer, access::Flag::eTransferWrite,
                                     access::Stage::eVertexInput | access::Stage::eTransfer,
                                     access::Flag::eVertexAttributeRead | access::Flag::eIndexRead |
                                         access::Flag::eTransferRead);
    commands_.buffer().pipelineBarrier2(vk::DependencyInfo().setMemoryBarriers(barrier));
    commands_.submit();
    commands_.wait();
    staging_.clear();
    stagedBytes_ = 0;
}

} // namespace diorama::gpu
