// What must be undone even if the process ends at once, with no destructor run: temporary files and child
// processes. This is what lets a signal end a process that is waiting for a device.
#pragma once

#include <functional>
#include <mutex>

namespace diorama::platform {

/// While this exists, runCleanups() runs `undo`, on any thread. Destroying it runs nothing.
class Cleanup {
public:
    explicit Cleanup(std::function<void()> undo);
    Cleanup(const Cleanup&) = delete;
    Cleanup& operator=(const Cleanup&) = delete;
    ~Cleanup();

    void run() const { undo_(); }

private:
    std::function<void()> undo_;
};

/// Makes runCleanups() wait. Hold it while making a thing and its Cleanup, and for work that must not be cut.
std::unique_lock<std::recursive_mutex> postponeCleanups();

/// Runs the newest first. The process must end next: other threads now stop at their next Cleanup.
void runCleanups();

} // namespace diorama::platform
