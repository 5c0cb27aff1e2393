#include "export/schedule.hpp"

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
    request.probe = timing.probe;
    if (timing.turntable)
        request.turntable = 360 * time / lengthOf(timing, stage);
    return request;
}

std::size_t Exporter::runUpTo(std::size_t frame) const {
    const Graph& graph = animator_.stage().graph;
    return graph.hasState() ? stepper_.turnsBefore(frame, graph) : 0;
}

void Exporter::submit(std::size_t frame) {
    const Stage& stage = animator_.stage();
    if (runUpTo(frame) > limits::outputFrames)
        throw UsageError(fmt::format("this scene has state, so frame {} needs all those before it, which is "
                                     "over the limit of {}; choose an earlier one",
                                     frame, limits::outputFrames));
    for (ExportProgress progress{true, 0, runUpTo(frame)};; ++progress.done) {
        observer_(progress);
        const Stepper::Turn turn =
            stage.graph.hasState() ? stepper_.towards(frame, stage.graph) : Stepper::Turn{frame};
        FrameRequest request =
            requestAt(static_cast<double>(turn.frame) / timing_.framesPerSecond, timing_, stage);
        request.succession = turn.succession;
        request.onlyState = turn.onlyState;
        frame_ = &animator_.frame(request);
        renderer_.submit(*frame_, resident_);
        if (!turn.onlyState)
            return;
    }
}

Drawn Exporter::drawAt(double time) {
    if (animator_.stage().graph.hasState()) {
        submit(frameAt(time, timing_.framesPerSecond));
    } else {
        frame_ = &animator_.frame(requestAt(time, timing_, animator_.stage()));
        renderer_.submit(*frame_, resident_);
    }
    Drawn drawn;
    renderer_.collect(drawn);
    return drawn;
}

void Exporter::exportFrames(std::span<const std::size_t> frames, FrameSink& sink) {
    ExportProgress progress{false, 0, frames.size()};
    Drawn drawn;
    std::size_t submitted = 0;
    for (const std::size_t frame : frames) {
        while (submitted < frames.size() && !renderer_.full() &&
               (renderer_.empty() || runUpTo(frames[submitted]) == 0))
            submit(frames[submitted++]);
        if (progress.done == 0) // Only after the first run-up, which would spoil the rate.
            observer_(progress);
        renderer_.collect(drawn);
        sink.take(frame, drawn.picture);
        ++progress.done;
        observer_(progress);
    }
    sink.finish();
}

} // namespace diorama
