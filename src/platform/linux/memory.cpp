#include "platform/memory.hpp"

#include <cstdint>
#include <sys/mman.h>

namespace diorama::platform {

void askForHugePages(void* memory, std::size_t bytes) {
    const std::size_t misaligned = -reinterpret_cast<std::uintptr_t>(memory) % hugePageBytes;
    if (bytes >= misaligned + hugePageBytes)
        madvise(static_cast<char*>(memory) + misaligned, (bytes - misaligned) / hugePageBytes * hugePageBytes,
                MADV_HUGEPAGE);
}

} // namespace diorama::platform
