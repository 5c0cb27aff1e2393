// Plays a scene's audio in step with the timeline, on a thread of its own.
#pragma once

#include "base/clock.hpp"
#include "render/render_context.hpp"

#include <condition_variable>
#include <thread>

namespace diorama {

/// Where there is no sound device, or the sound cannot be made, it is silent.
class Speaker {
public:
    explicit Speaker(DeviceChoice device) : device_(std::move(device)) {}

    /// Never waits. To be called whenever the time is set, and often while it runs.
    void follow(const std::shared_ptr<const Stage>& stage, double time, bool isPlaying);

private:
    struct Cue {
        std::shared_ptr<const Stage> stage; ///< Null for silence.
        double time = 0;
        Clock::time_point givenAt;
    };

    void play(const std::stop_token& stop);

    DeviceChoice device_;
    std::mutex mutex_;
    std::condition_variable_any changed_;
    Cue cue_;
    std::jthread thread_; // Last, so that it has ended before the rest goes.
};

} // namespace diorama
