#include "gpu/uploader.hpp"

#include "base/parallel.hpp"

#include <vulkan/vulkan_format_traits.hpp>

#include <algorithm>
#include <array>

#include <cstring>
#include <utility>

namespace diorama::gpu {
vk::DeviceSize Uploader::stage(Bytes bytes) {
    if (staged_ + bytes.size() > stagingBytes) {
        commands_.submit();
        commands_.begin();
        staged_ = 0;
    }
    std::memcpy(staging_->mapped() + staged_, bytes.data(), bytes.size());
    return std::exchange(staged_, alignUp(staged_ + bytes.size(), 16));
}

void Uploader::start() {
    if (staging_)
        return;
    staging_.emplace(device_, stagingBytes, vk::BufferUsageFlagBits::eTransferSrc, MemoryUse::staging);
    commands_.begin();
}

Buffer Uploader::buffer(std::span<const Bytes> parts, vk::BufferUsageFlags usage) {
    vk::DeviceSize size = 0;
    for (const Bytes part : parts)
        size += part.size();
    Buffer result(device_, size, usage | vk::BufferUsageFlagBits::eTransferDst, MemoryUse::device);

    vk::DeviceSize done = 0;
    // Where the device's memory is the host's, most of the time goes on touching it first, which cores can
    // share.
    if (result.mapped() != nullptr && size > 8 * stagingBytes) {
        for (const Bytes part : parts) {
            inRanges(part.size(), [&](std::size_t start, std::size_t end) {
                std::copy(part.data() + start, part.data() + end, result.mapped() + done + start);
            });
            done += part.size();
        }
        return result;
    }

    const std::scoped_lock lock(mutex_);
    start();
    for (Bytes rest : parts)
        while (!rest.empty()) {
            const Bytes piece = rest.first(std::min<std::size_t>(rest.size(), stagingBytes));
            const vk::BufferCopy copy(stage(piece), std::exchange(done, done + piece.size()), piece.size());
            commands_.buffer().copyBuffer(staging_->handle(), result.handle(), copy);
            rest = rest.subspan(piece.size());
        }
    return result;
}

Texture Uploader::texture(TextureShape shape, std::span<const Bytes> pixels) {
    shape.usage |= vk::ImageUsageFlagBits::eSampled | vk::ImageUsageFlagBits::eTransferDst;
    Texture result(device_, shape);

    const std::scoped_lock lock(mutex_);
    start();
    result.transition(commands_.buffer(), access::none, access::copyTarget);
    Bytes rest;
    const auto copyLayer = [&](std::uint32_t level, std::uint32_t layer) {
        const vk::Extent3D extent = shape.extentOf(level);
        const std::size_t rowBytes = std::size_t{extent.width} * vk::blockSize(shape.format);
        const auto mostRows = static_cast<std::uint32_t>(stagingBytes / rowBytes);
        for (; rest.empty(); pixels = pixels.subspan(1))
            rest = pixels.front();
        for (std::uint32_t row = 0; row < extent.height; row += mostRows) {
            const std::uint32_t rows = std::min(mostRows, extent.height - row);
            const vk::BufferImageCopy copy(
                stage(rest.first(rows * rowBytes)), 0, 0,
                {shape.aspect(), level, shape.isVolume() ? 0 : layer, 1},
                {0, static_cast<int>(row), shape.isVolume() ? static_cast<int>(layer) : 0},
                {extent.width, rows, 1});
            commands_.buffer().copyBufferToImage(staging_->handle(), result.image(),
                                                 access::copyTarget.layout, copy);
            rest = rest.subspan(rows * rowBytes);
        }
    };
    for (std::uint32_t level = 0; level < shape.levels; ++level)
        for (std::uint32_t layer = 0; layer < shape.layers; ++layer)
            copyLayer(level, layer);
    result.transition(commands_.buffer(), access::copyTarget, access::sampled);
    return result;
}

void Uploader::finish() {
    if (!staging_)
        return;
    const vk::MemoryBarrier2 barrier(access::Stage::eTransfer, access::Flag::eTransferWrite,
                                     access::Stage::eVertexInput | access::Stage::eTransfer,
                                     access::Flag::eVertexAttributeRead | access::Flag::eIndexRead |
                                         access::Flag::eTransferRead);
    commands_.buffer().pipelineBarrier2(vk::DependencyInfo().setMemoryBarriers(barrier));
    commands_.submit();
    commands_.wait();
    staging_.reset();
    staged_ = 0;
}

} // namespace diorama::gpu
