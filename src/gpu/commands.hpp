// A command buffer with its own pool, and the fence that says when it is done. For one thread at a time.
#pragma once

#include "gpu/device.hpp"

namespace diorama::gpu {

class Commands {
public:
    explicit Commands(const Device& device);
    Commands(const Commands&) = delete;
    Commands& operator=(const Commands&) = delete;

    /// Waits for the GPU. As a member, declare it after whatever its commands use.
    ~Commands();

    /// Waits for the last submission, then starts recording afresh.
    const vk::raii::CommandBuffer& begin();

    void submit(const vk::ArrayProxyNoTemporaries<const vk::SemaphoreSubmitInfo>& waits = {},
                const vk::ArrayProxyNoTemporaries<const vk::SemaphoreSubmitInfo>& signals = {});
    void wait();

    const vk::raii::CommandBuffer& buffer() const { return buffer_; }

private:
    const Device& device_;
    vk::raii::CommandPool pool_;
    vk::raii::CommandBuffer buffer_;
    vk::raii::Fence done_;
    bool pending_ = false;
};

} // namespace diorama::gpu
