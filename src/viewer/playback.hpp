// The scene's time in the window. It is read from the clock, never summed from frames, so it cannot drift.
#pragma once

#include "base/clock.hpp"

namespace diorama {

class Playback {
public:
    double time() const { return start_ + (paused_ ? 0 : secondsSince(since_)); }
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
    double start_ = 0;
    Clock::time_point since_ = Clock::now();
    bool paused_ = false;
};

} // namespace diorama
