// In a scene with state, frame n is the result of frames 0 to n. This says which to draw on the way to one.
#pragma once

#include "base/limits.hpp"
#include "frame/frame.hpp"

#include <algorithm>

namespace diorama {

/// The number of the frame that shows this time. There is none before 0.
inline std::size_t frameAt(double time, double framesPerSecond) {
    return static_cast<std::size_t>(
        std::clamp(std::floor(time * framesPerSecond + 1e-6), 0.0, limits::magnitude));
}

/// Only for a graph with state. It takes each turn that it hands out to have been drawn.
class Stepper {
public:
    struct Turn {
        std::size_t frame = 0;
        Succession succession = Succession::first;
        bool onlyState = false; ///< If so, ask again.
    };

    /// `keepsUndo` is as the request for `target` will have it.
    Turn towards(std::size_t target, const Graph& graph, bool keepsUndo = false) {
        if (target + 1 == done_ && target > 0 && canRedo_)
            return {target, Succession::again};
        // What only frame 0 writes is the same in every later frame, so those between can be left out.
        const std::size_t frame = graph.evolves() ? target - turnsBefore(target, graph)
                                  : done_ == 0    ? 0
                                                  : target;
        done_ = frame + 1;
        canRedo_ = keepsUndo && frame == target;
        return {frame, frame == 0 ? Succession::first : Succession::next, frame != target};
    }

    /// How many frames must be drawn before that one.
    std::size_t turnsBefore(std::size_t target, const Graph& graph) const {
        if (!graph.evolves())
            return done_ == 0 && target > 0 ? 1 : 0;
        return target >= done_ ? target - done_ : target;
    }

    /// The frame that the state is ready for.
    std::size_t next() const { return done_; }
    bool canRedo() const { return canRedo_; }

private:
    std::size_t done_ = 0;
    bool canRedo_ = false;
};

} // namespace diorama
