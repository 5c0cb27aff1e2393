// Ends the process soon after it is asked to, whatever the device or the loader is doing.
#pragma once

#include "base/descriptor.hpp"
#include "base/diagnostic.hpp"

#include <atomic>
#include <functional>
#include <thread>

namespace diorama {

/// It catches SIGINT and SIGTERM, so there is one at a time.
class ExitGuard {
public:
    /// `notify` is called, on another thread, when a signal has come.
    explicit ExitGuard(std::function<void()> notify);
    ExitGuard(const ExitGuard&) = delete;
    ExitGuard& operator=(const ExitGuard&) = delete;
    ~ExitGuard();

    /// From now, as from a signal, this has a second to be destroyed in before it ends the process.
    void startCountdown();
    bool isCountingDown() const { return isCountingDown_; }

    void setStatus(ExitStatus status) { status_ = status; }

private:
    void run();

    std::function<void()> notify_;
    Descriptor start_;
    Descriptor finish_;
    std::atomic<bool> isCountingDown_ = false;
    std::atomic<ExitStatus> status_ = exitDone;
    std::jthread thread_;
};

} // namespace diorama
