// Device memory, handed out from large blocks: a driver may allow as few as 4,096 allocations.
#pragma once

#include "gpu/choices.hpp"
#include "gpu/free_list.hpp"

#include <vulkan/vulkan_raii.hpp>

#include <list>
#include <memory>
#include <mutex>

namespace diorama::gpu {

/// Safe to use from several threads. Must outlive what it hands out.
class Allocator {
    struct Block;

public:
    struct Range {
        Block* block = nullptr;
        vk::DeviceMemory memory;
        vk::DeviceSize offset = 0;
        vk::DeviceSize size = 0;
        std::byte* mapped =
            nullptr; ///< For as long as the range lives. Not to be used for MemoryUse::device.
    };

    struct Release {
        Allocator* allocator = nullptr;
        void operator()(const Range* range) const;
    };

    using Allocation = std::unique_ptr<const Range, Release>;

    /// `isHostsOwn` is for a driver that draws on the CPU, and can map all its memory.
    Allocator(const vk::raii::Device& device, const vk::PhysicalDeviceMemoryProperties& properties,
              bool isHostsOwn)
        : device_(device), properties_(properties), isHostsOwn_(isHostsOwn) {}

    Allocation allocate(const vk::MemoryRequirements& requirements, MemoryUse use, bool forImage);

    std::size_t liveCount() const;

private:
    /// Images and buffers never share a block, which keeps bufferImageGranularity out of the sums.
    struct Block {
        vk::raii::DeviceMemory memory;
        std::uint32_t type;
        MemoryUse use;
        bool forImages;
        std::byte* mapped;
        FreeList gaps;
    };

    Allocation takeFrom(Block& block, const vk::MemoryRequirements& requirements);

    const vk::raii::Device& device_;
    vk::PhysicalDeviceMemoryProperties properties_;
    bool isHostsOwn_;
    mutable std::mutex mutex_;
    std::list<Block> blocks_;
    std::size_t live_ = 0;
};

} // namespace diorama::gpu
