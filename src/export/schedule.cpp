#include "export/schedule.hpp"

#include "export/interrupt.hpp"
#include "export/progress.hpp"

#include <fmt/format.h>

namespace diorama {
namespace {

/// 0 if nothing gives one. It does not depend on the frames asked for.
double lengthOf(const Timing& timing, const Stage& stage) {
    constexpr double turntableSeconds = 6;
    if (timing.duration || !timing.turntable)
        return timing.duration.value_or(stage.duration);
    // A whole number of loops, so that both come round together.
    return stage.duration > 0 ? stage.duration * std::max(1.0, std::floor(turntableSeconds / stage.duration))
                              : turntableSeconds;
}

} // namespace

std::pair<std::size_t, std::size_t> frameRange(const Timing& timing, const Stage& stage) {
    if (timing.frames)
        return *timing.frames;
    // The frame at the very end would be a loop's first again, so it is left out. A clip's length is a float.
    const double count = std::ceil(lengthOf(timing, stage) * timing.framesPerSecond - 1e-4);
    if (lengthOf(timing, stage) <= 0)
        throw UsageError("nothing in the scene has a length; say how long with --duration S or --frames A:B");
    if (count > limits::outputFrames)
        throw UsageError(fmt::format("{:.0f} frames is over the limit of {}; give a shorter --duration",
                                     count, limits::outputFrames));
    return {0, static_cast<std::size_t>(std::max(count, 1.0))};
}

FrameRequest requestAt(double time, const Timing& timing, const Stage& stage) {
    FrameRequest request{time, stage.scene.window.pictureSize(), timing.framesPerSecond};
    if (timing.turntable)
        request.turntable = 360 * time / lengthOf(timing, stage);
    return request;
}

void exportFrames(std::span<const std::size_t> frames, const Timing& timing, Animator& animator,
                  const std::shared_ptr<const ResidentStage>& resident, Offscreen& offscreen,
                  FrameSink& sink) {
    ExportProgress progress(frames.size());
    Image image;
    std::size_t submitted = 0;
    for (const std::size_t frame : frames) {
        for (; submitted < frames.size() && !offscreen.full(); ++submitted) {
            const double time = static_cast<double>(frames[submitted]) / timing.framesPerSecond;
            offscreen.submit(animator.frame(requestAt(time, timing, animator.stage())), resident);
        }
        offscreen.collect(image);
        throwIfInterrupted();
        sink.take(frame, image);
        progress.advance();
    }
    sink.finish();
}

} // namespace diorama
