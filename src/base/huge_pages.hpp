// Touching fresh memory costs a fault for each page, which is most of the time that a large model takes to
// load.

#pragma once

#include <cstddef>
#include <cstdint>
#include <sys/mman.h>

namespace diorama {

inline constexpr std::size_t hugePageBytes = std::size_t{2} << 20;

/// Only a hint: it does nothing to a card's memory, or where the kernel has no huge pages.
inline void askForHugePages(void* memory, std::size_t bytes) {
    const std::size_t misaligned = -reinterpret_cast<std::uintptr_t>(memory) % hugePageBytes;
    if (bytes >= misaligned + hugePageBytes)
        madvise(static_cast<char*>(memory) + misaligned, (bytes - misaligned) / hugePageBytes * hugePageBytes,
                MADV_HUGEPAGE);
}

} // namespace diorama
