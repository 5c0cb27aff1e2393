#include "gpu/uploader.hpp"

#include <vulkan/vulkan_format_traits.hpp>

#include <algorithm>
#include <array>

namespace diorama::gpu {
namespace {

vk::Extent3D extentAt(const TextureShape& shape, std::uint32_t level) {
    return {std::max(shape.extent.width >> level, 1U), std::max(shape.extent.height >> level, 1U), 1};
}

vk::ImageSubresourceLayers layersAt(const TextureShape& shape, std::uint32_t level) {
    return {shape.aspect(), level, 0, shape.layers};
}

} // namespace

vk::Buffer Uploader::stage(std::span<const Bytes> parts, vk::DeviceSize size) {
    constexpr vk::DeviceSize mostStaged = vk::DeviceSize{64} << 20;
    if (stagedBytes_ > mostStaged)
        finish();
    if (staging_.empty())
        commands_.begin();
    const Buffer& staging =
        staging_.emplace_back(device_, size, vk::BufferUsageFlagBits::eTransferSrc, MemoryUse::staging);
    stagedBytes_ += size;
    std::byte* next = staging.mapped();
    for (const Bytes part : parts)
        next = std::ranges::copy(part, next).out;
    return staging.handle();
}

Buffer Uploader::buffer(std::span<const Bytes> parts, vk::BufferUsageFlags usage) {
    vk::DeviceSize size = 0;
    for (const Bytes part : parts)
        size += part.size();
    Buffer result(device_, size, usage | vk::BufferUsageFlagBits::eTransferDst, MemoryUse::device);
    const vk::Buffer staging = stage(parts, size);
    commands_.buffer().copyBuffer(staging, result.handle(), vk::BufferCopy(0, 0, size));
    return result;
}

Texture Uploader::texture(TextureShape shape, Bytes pixels, std::uint32_t givenLevels) {
    using enum vk::ImageUsageFlagBits;
    shape.usage |= eSampled | eTransferSrc | eTransferDst;
    Texture result(device_, shape);
    const vk::Buffer staging = stage({&pixels, 1}, pixels.size());
    const vk::raii::CommandBuffer& commands = commands_.buffer();

    result.transition(commands, access::none, access::copyTarget);
    vk::DeviceSize offset = 0;
    for (std::uint32_t level = 0; level < givenLevels; ++level) {
        const vk::Extent3D extent = extentAt(shape, level);
        commands.copyBufferToImage(staging, result.image(), access::copyTarget.layout,
                                   vk::BufferImageCopy(offset, 0, 0, layersAt(shape, level), {}, extent));
        offset += vk::DeviceSize{extent.width} * extent.height * shape.layers * vk::blockSize(shape.format);
    }
    transition(commands, result.image(), access::copyTarget, access::copySource,
               {shape.aspect(), 0, givenLevels, 0, shape.layers});
    generateLevels(result, givenLevels);
    result.transition(commands, access::copySource, access::sampled);
    return result;
}

void Uploader::generateLevels(const Texture& texture, std::uint32_t first) {
    const TextureShape& shape = texture.shape();
    const auto corners = [&](std::uint32_t level) {
        const vk::Extent3D extent = extentAt(shape, level);
        return std::array{vk::Offset3D(),
                          vk::Offset3D(static_cast<int>(extent.width), static_cast<int>(extent.height), 1)};
    };
    for (std::uint32_t level = first; level < shape.levels; ++level) {
        const vk::ImageBlit blit(layersAt(shape, level - 1), corners(level - 1), layersAt(shape, level),
                                 corners(level));
        commands_.buffer().blitImage(texture.image(), access::copySource.layout, texture.image(),
                                     access::copyTarget.layout, blit, vk::Filter::eLinear);
        transition(commands_.buffer(), texture.image(), access::copyTarget, access::copySource,
                   {shape.aspect(), level, 1, 0, shape.layers});
    }
}

void Uploader::finish() {
    if (staging_.empty())
        return;
    const vk::MemoryBarrier2 barrier(access::Stage::eTransfer, access::Flag::eTransferWrite,
                                     access::Stage::eVertexInput,
                                     access::Flag::eVertexAttributeRead | access::Flag::eIndexRead);
    commands_.buffer().pipelineBarrier2(vk::DependencyInfo().setMemoryBarriers(barrier));
    commands_.submit();
    commands_.wait();
    staging_.clear();
    stagedBytes_ = 0;
}

} // namespace diorama::gpu
