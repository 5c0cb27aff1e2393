#include "gpu/commands.hpp"

namespace diorama::gpu {

Commands::Commands(const Device& device)
    : device_(device),
      pool_(device.handle(),
            vk::CommandPoolCreateInfo(vk::CommandPoolCreateFlagBits::eTransient, device.queueFamily())),
      buffer_(std::move(
          device.handle().allocateCommandBuffers({*pool_, vk::CommandBufferLevel::ePrimary, 1}).front())),
      done_(device.handle(), vk::FenceCreateInfo()) {}

Commands::~Commands() {
    if (pending_)
        device_.waitIdle();
}

const vk::raii::CommandBuffer& Commands::begin() {
    wait();
    pool_.reset();
    buffer_.begin({vk::CommandBufferUsageFlagBits::eOneTimeSubmit});
    return buffer_;
}

void Commands::submit(const vk::ArrayProxyNoTemporaries<const vk::SemaphoreSubmitInfo>& waits,
                      const vk::ArrayProxyNoTemporaries<const vk::SemaphoreSubmitInfo>& signals) {
    buffer_.end();
    const vk::CommandBufferSubmitInfo commands(*buffer_);
    device_.submit(vk::SubmitInfo2({}, waits, commands, signals), *done_);
    pending_ = true;
}

void Commands::wait() {
    if (!pending_)
        return;
    while (device_.handle().waitForFences(*done_, VK_TRUE, UINT64_MAX) == vk::Result::eTimeout) {
    }
    device_.handle().resetFences(*done_);
    pending_ = false;
}

} // namespace diorama::gpu
