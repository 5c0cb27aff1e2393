// Lets one thread sleep until another has news for it.
#pragma once

#include "base/clock.hpp"

#include <condition_variable>
#include <mutex>

namespace diorama {

class Alarm {
public:
    /// Ends the wait in progress, or else the next. From any thread.
    void ring() {
        const std::scoped_lock lock(mutex_);
        hasRung_ = true;
        rung_.notify_one();
    }

    void wait(const Deadline& deadline) {
        std::unique_lock lock(mutex_);
        rung_.wait_until(lock, deadline.value_or(after(3600)), [&] { return hasRung_; });
        hasRung_ = false;
    }

private:
    std::mutex mutex_;
    std::condition_variable rung_;
    bool hasRung_ = false;
};

} // namespace diorama
