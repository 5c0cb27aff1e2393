// The scene's time in a workspace.
#pragma once

#include "base/clock.hpp"
#include "frame/stepper.hpp"

namespace diorama {

/// Time is read from the clock, never summed from frames, so it cannot drift. Where state evolves it goes a
/// frame at a time instead, as `render` does, and the clock waits for it.
class Playback {
public:
    static constexpr double rate = FrameRequest().framesPerSecond;

    double time() const { return start_ + (paused_ ? 0 : secondsSince(since_)); }
    bool paused() const { return paused_; }

    /// Whether the time has been set, and no frame has been aimed at it yet.
    bool isSeeking() const { return sought_.has_value(); }

    void seek(double seconds);
    void setPaused(bool paused);

    /// Gives the request the time of the next frame to draw, and says how that follows the last.
    /// `key` is the state's fingerprint, if the scene has state. When that changes, the state is lost.
    void aim(FrameRequest& request, const Graph& graph, const std::optional<Hash>& key);

    /// A state that evolves starts again from time 0. Any other is made again where the time is.
    void loseState();

    /// The frame that has been reached and the one that is wanted, while a seek is under way.
    std::optional<std::pair<std::size_t, std::size_t>> runUp() const;

    /// Pauses where a seek has got to. False if there is none.
    bool interrupt();

    /// The earliest that the next frame should be drawn, so that state does not run ahead of the clock.
    Clock::time_point nextFrameDue() const;

private:
    void setClock(double seconds);

    double start_ = 0;
    Clock::time_point since_ = Clock::now();
    bool paused_ = false;

    Stepper stepper_;
    std::optional<Hash> stateKey_; ///< None while the scene has no state.
    bool evolves_ = false;
    bool hasAimed_ = false;
    std::optional<std::size_t> sought_;
};

} // namespace diorama
