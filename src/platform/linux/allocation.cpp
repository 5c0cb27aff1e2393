// Gives the heap, and each large block, huge pages.

#include "platform/memory.hpp"

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <malloc.h>
#include <new>
#include <sys/mman.h>
#include <unistd.h>

using diorama::platform::askForHugePages;
using diorama::platform::hugePageBytes;

namespace {

/// The driver's many small blocks come from malloc too, and a driver on the CPU frees them all after each
/// frame.
bool shapeHeap() {
    // Of addresses: only what is touched is memory. Such a driver's meshes and images come out of it as well.
    constexpr int heapBytes = 512 << 20;
    mallopt(M_ARENA_MAX, 1);
    mallopt(M_TRIM_THRESHOLD, heapBytes + heapBytes / 8);
    mallopt(M_MMAP_THRESHOLD, hugePageBytes);
    mallopt(M_TOP_PAD, heapBytes);
    char* const start = static_cast<char*>(sbrk(0));
    void* volatile more = std::malloc(hugePageBytes / 2);
    std::free(more);
    askForHugePages(start, static_cast<char*>(sbrk(0)) - start);
    return mallopt(M_TOP_PAD, 1 << 20) != 0;
}

[[maybe_unused]] const bool heapIsShaped = shapeHeap();

/// A large block is mapped by itself, so that freeing it gives it back. This lies just before it.
struct Mapping {
    void* start;
    std::size_t bytes;
};

/// Only large blocks start on a huge page.
bool isLarge(void* memory) {
    return memory != nullptr && reinterpret_cast<std::uintptr_t>(memory) % hugePageBytes == 0;
}

void* allocateSmall(std::size_t bytes) {
    void* memory = std::malloc(bytes == 0 ? 1 : bytes);
    if (!isLarge(memory))
        return memory;
    void* other = allocateSmall(bytes);
    std::free(memory);
    return other;
}

void* allocateLarge(std::size_t bytes) {
    const std::size_t mapped = std::max(bytes, bytes + hugePageBytes);
    void* start = mmap(nullptr, mapped, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (start == MAP_FAILED)
        return nullptr;
    char* memory =
        static_cast<char*>(start) + hugePageBytes - reinterpret_cast<std::uintptr_t>(start) % hugePageBytes;
    askForHugePages(memory, bytes);
    reinterpret_cast<Mapping*>(memory)[-1] = {start, mapped};
    return memory;
}

} // namespace

void* operator new(std::size_t bytes, const std::nothrow_t& /*tag*/) noexcept {
    return bytes < hugePageBytes ? allocateSmall(bytes) : allocateLarge(bytes);
}

void* operator new(std::size_t bytes) {
    if (void* memory = operator new(bytes, std::nothrow))
        return memory;
    throw std::bad_alloc();
}

void operator delete(void* memory) noexcept {
    if (!isLarge(memory)) {
        std::free(memory);
        return;
    }
    const Mapping mapping = static_cast<const Mapping*>(memory)[-1];
    munmap(mapping.start, mapping.bytes);
}

void operator delete(void* memory, std::size_t /*bytes*/) noexcept {
    operator delete(memory);
}
