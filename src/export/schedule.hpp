// Which frames an export has, and what each shows. A frame depends on its number and on nothing else,
// so separate processes can share a job.
#pragma once

#include "export/frame_sink.hpp"
#include "frame/animator.hpp"
#include "frame/stepper.hpp"
#include "render/renderer.hpp"

namespace diorama {

struct Timing {
    double framesPerSecond = 60;
    std::optional<double> duration;
    std::optional<std::pair<std::size_t, std::size_t>> frames;
    bool turntable = false;
    std::optional<glm::ivec2> probe;
};

/// The first frame, and the one after the last. Throws UsageError if nothing gives a length.
std::pair<std::size_t, std::size_t> frameRange(const Timing& timing, const Stage& stage);

FrameRequest requestAt(double time, const Timing& timing, const Stage& stage);

struct ExportProgress {
    bool isRunUp = false; ///< These frames only lead up to a frame that is wanted.
    std::size_t done = 0;
    std::size_t total = 0;
};

/// Called before the first frame and after each. It can stop the export by throwing.
using ExportObserver = std::function<void(const ExportProgress&)>;

/// Draws the frames of one stage. Where that has state, it first runs those that lead up to each.
class Exporter {
public:
    Exporter(
        const Timing& timing, Animator& animator, std::shared_ptr<const ResidentStage> resident,
        Renderer& renderer, ExportObserver observer = [](const ExportProgress& /*progress*/) {})
        : timing_(timing), animator_(animator), resident_(std::move(resident)), renderer_(renderer),
          observer_(std::move(observer)) {}

    /// With state, it is the frame that this time falls in. Throws UsageError if that is too far off.
    Drawn drawAt(double time);

    /// The last that was drawn.
    const Frame& frame() const { return *frame_; }

    /// Draws the frames, which must be in order, into the sink, and finishes it.
    void exportFrames(std::span<const std::size_t> frames, FrameSink& sink);

private:
    std::size_t runUpTo(std::size_t frame) const;
    void submit(std::size_t frame);

    const Timing& timing_;
    Animator& animator_;
    std::shared_ptr<const ResidentStage> resident_;
    Renderer& renderer_;
    ExportObserver observer_;
    Stepper stepper_;
    const Frame* frame_ = nullptr;
};

} // namespace diorama
