#include "workspace/supervisor.hpp"

#include <fmt/format.h>
#include <vulkan/vulkan.hpp>

#include <algorithm>

namespace diorama {
namespace {

/// A frame that has taken this long is dropped for a newer one. Quicker ones finish, so that a drag shows.
constexpr double dropsAfter = 0.5;

/// A frame that has taken this long is reported even if its tiles have said nothing. Any less could be a
/// software driver compiling.
constexpr double tooSlow = 4;

/// How long a painter has to stop for a new stage, before another takes its place.
constexpr double grace = 1;

const fs::path& fileOf(const Stage& stage) {
    return stage.scene.document->sources.front()->path();
}

/// The user's shader that is most likely to blame, or else the scene.
Location blameFor(const Surface* suspect, const Stage& stage) {
    if (const auto own = std::ranges::find(stage.surfaces, false, &Surface::isBuiltIn);
        !suspect && own != stage.surfaces.end())
        suspect = &*own;
    return suspect ? suspect->program->files[suspect->program->mainStage()] : wholeFile(fileOf(stage));
}

} // namespace

Supervisor::Supervisor(DeviceChoice choice, std::function<void()> notify)
    : choice_(std::move(choice)), notify_(std::move(notify)),
      painter_(std::make_unique<Painter>(choice_, notify_)) {}

void Supervisor::replacePainter() {
    control_->stop.request_stop();
    painted_ = {};
    textured_ = {};
    givenUpAt_.reset();
    retired_.push_back(std::exchange(painter_, std::make_unique<Painter>(choice_, notify_)));
    lostState_ = true;
    awaitsNewStage_ = loaded_ && loaded_->animator;
    if (awaitsNewStage_)
        prepared_ = painter_->prepare(loaded_->animator->sharedStage(), wireframe_);
}

void Supervisor::prepare(Load load, bool wireframe, Patience patience) {
    wireframe_ = wireframe;
    if (load.animator)
        prepared_ = painter_->prepare(load.animator->sharedStage(), wireframe, patience);
    loaded_ = std::move(load);
}

std::optional<Load> Supervisor::takePrepared() {
    if (!loaded_ || (loaded_->animator && (!isReady(prepared_) || isPainting())))
        return std::nullopt;
    if (loaded_->animator) {
        Diagnostics problems;
        try {
            reportFailure(
                [&] {
                    Painter::Readiness ready = prepared_.get();
                    problems = std::move(ready.problems);
                    if (!ready.isWhole)
                        untextured_ = loaded_->animator->sharedStage();
                },
                loaded_->file, problems);
        } catch (const vk::DeviceLostError&) {
            replacePainter(); // The stage before is to blame: none of this one has run.
            return std::nullopt;
        }
        if (problems.hasErrors())
            loaded_->animator.reset();
        loaded_->diagnostics.add(problems);
    }
    awaitsNewStage_ = false;
    return std::exchange(loaded_, std::nullopt);
}

std::optional<Diagnostics> Supervisor::bringTextures(const std::shared_ptr<const Stage>& stage) {
    std::optional<Diagnostics> arrived;
    if (textured_.valid() && isReady(textured_)) {
        Painter::Readiness ready;
        try {
            reportFailure([&] { ready = textured_.get(); }, fileOf(*paintedStage_), ready.problems);
        } catch (const vk::DeviceLostError&) { // NOLINT(bugprone-empty-catch): the next frame finds that too.
        }
        if (ready.isWhole)
            untextured_.reset();
        arrived = std::move(ready.problems);
    }
    if (lacksTextures(stage) && !textured_.valid() && !loaded_ && !drawn_.picture.data.empty())
        textured_ = painter_->prepare(stage, wireframe_, Patience::some);
    return arrived;
}

void Supervisor::paint(std::shared_ptr<const Stage> stage, std::shared_ptr<const Frame> frame,
                       bool wireframe) {
    paintingSince_ = Clock::now();
    paintedStage_ = std::move(stage);
    wireframe_ = wireframe;
    control_ = std::make_shared<Painter::Control>();
    isOnlyState_ = frame->request.onlyState;
    painted_ = painter_->paint({paintedStage_, std::move(frame), wireframe, control_, std::move(recycled_)});
}

void Supervisor::collect(News& news) {
    std::optional<Drawn> drawn;
    givenUpAt_.reset();
    try {
        reportFailure([&] { drawn = painted_.get(); }, fileOf(*paintedStage_), news.refusal);
    } catch (const vk::DeviceLostError&) {
        replacePainter();
        news.deviceLost = {
            Severity::error, Code::deviceLost, blameFor(control_->suspect, *paintedStage_),
            "the device was lost while drawing this, as happens when a shader runs for too long",
            "look for a loop that never ends, and save; or press Home to try again"};
    }
    lostState_ = lostState_ || !drawn;
    if (!drawn)
        return;
    recycled_ = std::move(*drawn);
    if (isOnlyState_)
        return;
    std::swap(drawn_, recycled_);
    news.paintedIn = secondsSince(paintingSince_);
}

Supervisor::News Supervisor::tend(bool isOutdated) {
    std::erase_if(retired_, [](const std::unique_ptr<Painter>& painter) { return painter->isIdle(); });
    News news;
    if (isPainting() && isReady(painted_))
        collect(news);
    if (isPainting()) {
        // Dropping a frame that has state loses the state, so only a new stage is worth that.
        const double seconds = secondsSince(paintingSince_);
        const bool isSuperseded = loaded_ && loaded_->animator;
        if (paintedStage_->graph.hasState() ? isSuperseded && seconds > dropsAfter
                                            : isSuperseded || (seconds > dropsAfter && isOutdated))
            control_->stop.request_stop();
        if (const Surface* suspect = control_->suspect;
            suspect && (control_->isCrawling || seconds > tooSlow))
            news.slowness = {Severity::warning, Code::slowShader, blameFor(suspect, *paintedStage_),
                             "this shader is too slow: a frame takes over a second",
                             "look for a loop that never ends, or take fewer steps; a save is shown at once"};
        // Only for a new stage: another device would take just as long over the same one.
        if (isSuperseded && !givenUpAt_)
            givenUpAt_ = after(grace);
        if (givenUpAt_ && Clock::now() >= *givenUpAt_)
            replacePainter();
    }
    news.lostState = std::exchange(lostState_, false);
    return news;
}

} // namespace diorama
