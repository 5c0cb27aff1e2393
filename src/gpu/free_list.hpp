// The bookkeeping of one block of memory. It knows nothing of Vulkan.
#pragma once

#include <cstdint>
#include <map>
#include <optional>

namespace diorama::gpu {

class FreeList {
public:
    explicit FreeList(std::uint64_t size) : size_(size), gaps_{{0, size}} {}

    /// The offset of the first gap that fits.
    std::optional<std::uint64_t> take(std::uint64_t size, std::uint64_t alignment);
    void giveBack(std::uint64_t offset, std::uint64_t size);

    bool unused() const { return gaps_.size() == 1 && gaps_.begin()->second == size_; }

private:
    std::uint64_t size_;
    std::map<std::uint64_t, std::uint64_t> gaps_; ///< Offset to size. No two touch.
};

} // namespace diorama::gpu
