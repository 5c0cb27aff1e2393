// Work on large lists, spread over the cores.
#pragma once

#include <algorithm>
#include <atomic>
#include <future>
#include <thread>
#include <vector>

namespace diorama {

/// More would only add to the peak of memory.
inline std::size_t threadCount() {
    return std::clamp(std::thread::hardware_concurrency(), 1U, 8U);
}

/// A shorter list is not worth starting a thread for.
inline constexpr std::size_t leastItemsPerThread = 1 << 16;

/// Calls `work` with each number below `count`, all at once, and waits. Where no thread can be had, they take
/// turns.
void onThreads(std::size_t count, const auto& work) {
    std::vector<std::future<void>> helpers;
    for (std::size_t i = 1; i < count; ++i)
        helpers.push_back(std::async(std::launch::async | std::launch::deferred, [&work, i] { work(i); }));
    if (count > 0)
        work(0);
    for (std::future<void>& helper : helpers)
        helper.get();
}

/// For jobs of unequal length: each thread takes the next number below `count` when it is free.
void forEachOnThreads(std::size_t count, const auto& work) {
    std::atomic<std::size_t> next = 0;
    onThreads(std::min(threadCount(), count), [&](std::size_t /*thread*/) {
        for (std::size_t i = next++; i < count; i = next++)
            work(i);
    });
}

/// Calls `work` with the start and the end of each of some ranges, which together are 0 to `count`.
void inRanges(std::size_t count, const auto& work) {
    const std::size_t parts =
        count < 2 * leastItemsPerThread ? 1 : std::min(count / leastItemsPerThread, threadCount());
    onThreads(parts, [&](std::size_t part) { work(count * part / parts, count * (part + 1) / parts); });
}

/// For two jobs that each go through this many items.
void sideBySide(std::size_t items, const auto& one, const auto& other) {
    if (items < leastItemsPerThread) {
        one();
        other();
    } else {
        onThreads(2, [&](std::size_t which) { which == 0 ? one() : other(); });
    }
}

} // namespace diorama
