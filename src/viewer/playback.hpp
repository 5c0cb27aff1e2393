// The scene's time in the window. It is read from the clock, never summed from frames, so it cannot drift.
#pragma once

#include <chrono>

namespace diorama {

class Playback {
public:
    double time() const {
        return start_ + (paused_ ? 0 : std::chrono::duration<double>(Clock::now() - since_).count());
    }
    bool paused() const { return paused_; }

    void seek(double seconds) {
        start_ = seconds;
        since_ = Clock::now();
    }

    void setPaused(bool paused) {
        seek(time());
        paused_ = paused;
    }

private:
    using Clock = std::chrono::steady_clock;

    double start_ = 0;
    Clock::time_point since_ = Clock::now();
    bool paused_ = false;
};

} // namespace diorama
