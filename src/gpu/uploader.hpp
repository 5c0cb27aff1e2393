// Fills device-local buffers and images through one small staging buffer, so that a large one is never in
// memory three times.
#pragma once

#include "gpu/buffer.hpp"
#include "gpu/commands.hpp"
#include "gpu/texture.hpp"

namespace diorama::gpu {

/// Several threads may upload at once, and one of them then finishes.
/// What it returns must be kept alive, and not used, until finish() has returned.
class Uploader {
public:
    using Bytes = std::span<const std::byte>;

    explicit Uploader(const Device& device) : device_(device), commands_(device) {}

    /// The parts lie end to end, in order.
    Buffer buffer(std::span<const Bytes> parts, vk::BufferUsageFlags usage);

    /// `pixels`, end to end, hold every level, tightly packed. No layer may lie across two of them.
    Texture texture(TextureShape shape, std::span<const Bytes> pixels);

    void finish();

private:
    static constexpr vk::DeviceSize stagingBytes = vk::DeviceSize{2} << 20;

    void start();

    /// Returns where they lie in the staging buffer, which is first emptied if it has no room.
    vk::DeviceSize stage(Bytes bytes);

    const Device& device_;
    std::mutex mutex_;
    std::optional<Buffer> staging_;
    vk::DeviceSize staged_ = 0;
    Commands commands_;
};

} // namespace diorama::gpu
