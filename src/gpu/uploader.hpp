// Fills device-local buffers and images through staging memory, many to a submission.
#pragma once

#include "gpu/buffer.hpp"
#include "gpu/commands.hpp"
#include "gpu/texture.hpp"

namespace diorama::gpu {

/// For one thread at a time, which need not be the one that draws.
/// What it returns must be kept alive, and not used, until finish() has returned.
class Uploader {
public:
    using Bytes = std::span<const std::byte>;

    explicit Uploader(const Device& device) : device_(device), commands_(device) {}

    /// The parts lie end to end, in order.
    Buffer buffer(std::span<const Bytes> parts, vk::BufferUsageFlags usage);

    /// `pixels`, end to end, hold every level, tightly packed.
    Texture texture(TextureShape shape, std::span<const Bytes> pixels);

    void finish();

private:
    const Buffer& stage(std::span<const Bytes> parts);

    const Device& device_;
    std::vector<Buffer> staging_;
    vk::DeviceSize stagedBytes_ = 0;
    Commands commands_;
};

} // namespace diorama::gpu
