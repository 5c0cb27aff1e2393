#include "gpu/free_list.hpp"

#include "gpu/choices.hpp"

namespace diorama::gpu {

std::optional<std::uint64_t> FreeList::take(std::uint64_t size, std::uint64_t alignment) {
    for (auto gap = gaps_.begin(); gap != gaps_.end(); ++gap) {
        const std::uint64_t start = alignUp(gap->first, alignment);
        const std::uint64_t end = gap->first + gap->second;
        if (start + size > end)
            continue;
        gap->second = start - gap->first;
        if (gap->second == 0)
            gaps_.erase(gap);
        if (start + size < end)
            gaps_.emplace(start + size, end - start - size);
        return start;
    }
    return std::nullopt;
}

void FreeList::giveBack(std::uint64_t offset, std::uint64_t size) {
    if (const auto next = gaps_.find(offset + size); next != gaps_.end()) {
        size += next->second;
        gaps_.erase(next);
    }
    const auto after = gaps_.lower_bound(offset);
    if (after != gaps_.begin() && std::prev(after)->first + std::prev(after)->second == offset)
        std::prev(after)->second += size;
    else
        gaps_.emplace(offset, size);
}

} // namespace diorama::gpu
