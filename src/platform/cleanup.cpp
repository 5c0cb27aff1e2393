#include "platform/cleanup.hpp"

#include <algorithm>
#include <vector>

namespace diorama::platform {
namespace {

std::recursive_mutex cleanupMutex;
std::vector<const Cleanup*> cleanups;

} // namespace

Cleanup::Cleanup(std::function<void()> undo) : undo_(std::move(undo)) {
    const std::scoped_lock lock(cleanupMutex);
    cleanups.push_back(this);
}

Cleanup::~Cleanup() {
    const std::scoped_lock lock(cleanupMutex);
    std::erase(cleanups, this);
}

std::unique_lock<std::recursive_mutex> postponeCleanups() {
    return std::unique_lock(cleanupMutex);
}

void runCleanups() {
    cleanupMutex.lock();
    std::for_each(cleanups.rbegin(), cleanups.rend(), std::mem_fn(&Cleanup::run));
}

} // namespace diorama::platform
