// Ends the process soon after it is asked to, whatever the device or the loader is doing.
#pragma once

#include "base/diagnostic.hpp"
#include "platform/signals.hpp"

#include <atomic>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>

namespace diorama {

/// It listens for signals, so there is one at a time.
class ExitGuard {
public:
    /// `notify` is called, on another thread, when a signal has come.
    explicit ExitGuard(std::function<void()> notify);

    /// From now, as from a signal, this has a second to be destroyed in before it ends the process.
    void startCountdown();
    bool isCountingDown() const { return isCountingDown_; }

    void setStatus(ExitStatus status) { status_ = status; }

private:
    void countDown(const std::stop_token& stop);

    std::mutex mutex_;
    std::condition_variable_any started_;
    std::atomic<bool> isCountingDown_ = false;
    std::atomic<ExitStatus> status_ = exitDone;
    std::jthread thread_;
    platform::SignalListener signals_;
};

} // namespace diorama
