// A buffer and its memory.
#pragma once

#include "gpu/device.hpp"

namespace diorama::gpu {

class Buffer {
public:
    Buffer(const Device& device, vk::DeviceSize size, vk::BufferUsageFlags usage, MemoryUse use)
        : buffer_(device.handle(), vk::BufferCreateInfo({}, size, usage)), size_(size) {
        memory_ = device.allocator().allocate(buffer_.getMemoryRequirements(), use, false);
        buffer_.bindMemory(memory_->memory, memory_->offset);
    }

    vk::Buffer handle() const { return *buffer_; }
    vk::DeviceSize size() const { return size_; }
    std::byte* mapped() const { return memory_->mapped; }

private:
    Allocator::Allocation memory_; // First, so that it is freed last.
    vk::raii::Buffer buffer_;
    vk::DeviceSize size_;
};

} // namespace diorama::gpu
