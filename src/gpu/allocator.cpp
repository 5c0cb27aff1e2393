#include "gpu/allocator.hpp"

#include "base/diagnostic.hpp"
#include "platform/memory.hpp"

#include <fmt/format.h>

namespace diorama::gpu {

Allocator::Allocation Allocator::takeFrom(Block& block, const vk::MemoryRequirements& requirements) {
    // Rounded up, so that neighbours leave no slivers between them for every later search to step over.
    const vk::DeviceSize size = alignUp(requirements.size, requirements.alignment);
    const std::optional<std::uint64_t> offset = block.gaps.take(size, requirements.alignment);
    if (!offset)
        return {nullptr, Release{this}};
    ++live_;
    return {new Range{&block, *block.memory, *offset, size, block.mapped ? block.mapped + *offset : nullptr},
            Release{this}};
}

Allocator::Allocation Allocator::allocate(const vk::MemoryRequirements& requirements, MemoryUse use,
                                          bool forImage) {
    constexpr vk::DeviceSize blockSize = vk::DeviceSize{32} << 20;
    const std::scoped_lock lock(mutex_);
    for (const std::uint32_t type : rankMemoryTypes(properties_, requirements.memoryTypeBits, use)) {
        for (Block& block : blocks_)
            if (block.type == type && block.use == use && block.forImages == forImage)
                if (Allocation allocation = takeFrom(block, requirements))
                    return allocation;
        try {
            // No second one of this size would fit beside it, and a 2048² texture would waste a third.
            const vk::DeviceSize size = requirements.size > blockSize / 2
                                            ? alignUp(requirements.size, requirements.alignment)
                                            : blockSize;
            vk::raii::DeviceMemory memory(device_, vk::MemoryAllocateInfo(size, type));
            const bool isMapped = use != MemoryUse::device || isHostsOwn_;
            auto* mapped = static_cast<std::byte*>(isMapped ? memory.mapMemory(0, size) : nullptr);
            if (isHostsOwn_)
                platform::askForHugePages(mapped, size);
            blocks_.push_back({std::move(memory), type, use, forImage, mapped, FreeList(size)});
            return takeFrom(blocks_.back(), requirements);
        } catch (const vk::OutOfDeviceMemoryError&) {
            continue; // That heap is full, and a slower one may not be.
        }
    }
    throw MachineError(fmt::format(
        "the device has no room for another {} MiB; use a smaller size, fewer samples or smaller assets",
        (requirements.size >> 20) + 1));
}

void Allocator::Release::operator()(const Range* range) const {
    const std::unique_ptr<const Range> owned(range);
    const std::scoped_lock lock(allocator->mutex_);
    --allocator->live_;
    range->block->gaps.giveBack(range->offset, range->size);
    allocator->blocks_.remove_if([](const Block& block) { return block.gaps.unused(); });
}

std::size_t Allocator::liveCount() const {
    const std::scoped_lock lock(mutex_);
    return live_;
}

} // namespace diorama::gpu
