// Frames that never change once they are handed out, from a stage and the values that are being dragged.
#pragma once

#include "frame/animator.hpp"

namespace diorama {

/// A value that is shown before any stage has it.
struct LiveValue {
    std::vector<double> numbers;
    /// The first load that has it in its text. None while it is being dragged.
    std::optional<std::size_t> inLoad;

    bool operator==(const LiveValue&) const = default;
};

using LiveValues = std::map<std::string, LiveValue>;

class FrameMaker {
public:
    explicit FrameMaker(std::shared_ptr<Animator> animator) : animator_(std::move(animator)) {}

    const Animator& animator() const { return *animator_; }
    Diagnostics takeProblems() { return animator_->takeProblems(); }

    /// An animator with these values and no others, which nobody is reading. An animator writes each frame
    /// over the last, so while a frame is still held, a new animator takes the place of that frame's.
    Animator& writable(const LiveValues& values);

    /// Let go of it before the next, or that costs a new animator.
    std::shared_ptr<const Frame> frame(const FrameRequest& request, const LiveValues& values) {
        const Frame& frame = writable(values).frame(request);
        return {animator_, &frame};
    }

private:
    std::shared_ptr<Animator> animator_;
    LiveValues given_;
};

} // namespace diorama
