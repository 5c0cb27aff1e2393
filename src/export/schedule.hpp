// Which frames an export has, and what each shows. A frame depends on its number and on nothing else,
// so separate processes can share a job.
#pragma once

#include "export/frame_sink.hpp"
#include "frame/animator.hpp"
#include "render/offscreen.hpp"

namespace diorama {

struct Timing {
    double framesPerSecond = 60;
    std::optional<double> duration;
    std::optional<std::pair<std::size_t, std::size_t>> frames;
    bool turntable = false;
};

/// The first frame, and the one after the last. Throws UsageError if nothing gives a length.
std::pair<std::size_t, std::size_t> frameRange(const Timing& timing, const Stage& stage);

FrameRequest requestAt(double time, const Timing& timing, const Stage& stage);

/// Draws the frames into the sink, and finishes it. Throws Interrupted.
void exportFrames(std::span<const std::size_t> frames, const Timing& timing, Animator& animator,
                  const std::shared_ptr<const ResidentStage>& resident, Offscreen& offscreen,
                  FrameSink& sink);

} // namespace diorama
