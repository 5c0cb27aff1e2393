#include "viewer/supervisor.hpp"

#include <fmt/format.h>
#include <vulkan/vulkan.hpp>

#include <algorithm>

namespace diorama {
namespace {

/// A frame that has taken this long is dropped for a newer one. Quicker ones finish, so that a drag shows.
constexpr double patience = 0.5;

/// A frame that has taken this long is reported even if its tiles have said nothing. Any less could be a
/// software driver compiling.
constexpr double tooSlow = 4;

/// How long a painter has to stop for a new stage, before another takes its place.
constexpr double grace = 1;

/// The user's shader that is most likely to blame, or else the scene.
Location blameFor(const Surface* suspect, const Stage& stage, const fs::path& file) {
    if (const auto own = std::ranges::find(stage.surfaces, false, &Surface::isBuiltIn);
        !suspect && own != stage.surfaces.end())
        suspect = &*own;
    return suspect ? suspect->program->files[suspect->program->mainStage()] : wholeFile(file);
}

} // namespace

Supervisor::Supervisor(Workspace& workspace, DeviceChoice choice, std::function<void()> notify)
    : workspace_(workspace), choice_(std::move(choice)), notify_(std::move(notify)),
      painter_(std::make_unique<Painter>(choice_, notify_)) {}

void Supervisor::replacePainter() {
    control_->stop.request_stop();
    painted_ = {};
    textured_ = {};
    givenUpAt_.reset();
    retired_.push_back(std::exchange(painter_, std::make_unique<Painter>(choice_, notify_)));
    workspace_.loseFrame();
    awaitsNewStage_ = loaded_ && loaded_->animator;
    if (awaitsNewStage_)
        prepared_ = painter_->prepare(loaded_->animator->sharedStage(), workspace_.wireframe);
}

void Supervisor::prepare(Reloader::Update update) {
    // Only an empty window is better off with bare geometry, and a state must not be made from it.
    if (update.animator)
        prepared_ = painter_->prepare(
            update.animator->sharedStage(), workspace_.wireframe,
            workspace_.stage() || update.animator->stage().graph.hasState() ? Patience::all : Patience::none);
    loaded_ = std::move(update);
}

std::optional<Reloader::Update> Supervisor::takePrepared() {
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

void Supervisor::bringTextures() {
    if (textured_.valid() && isReady(textured_)) {
        Painter::Readiness ready;
        try {
            reportFailure([&] { ready = textured_.get(); }, workspace_.file(), ready.problems);
        } catch (const vk::DeviceLostError&) { // NOLINT(bugprone-empty-catch): the next frame finds that too.
        }
        if (ready.isWhole)
            untextured_.reset();
        workspace_.addProblems(ready.problems);
        workspace_.pictureIsStale = true;
    }
    const std::shared_ptr<const Stage> stage = untextured_.lock();
    if (stage && stage == workspace_.stage() && !textured_.valid() && !loaded_ &&
        !workspace_.drawn().picture.data.empty())
        textured_ = painter_->prepare(stage, workspace_.wireframe, Patience::some);
}

void Supervisor::paint(Size size) {
    paintingSince_ = Clock::now();
    paintedStage_ = workspace_.stage();
    control_ = std::make_shared<Painter::Control>();
    const std::shared_ptr<const Frame> frame = workspace_.advance(size);
    isOnlyState_ = frame->request.onlyState;
    painted_ = painter_->paint({paintedStage_, frame, workspace_.wireframe, control_, std::move(recycled_)});
}

bool Supervisor::collect() {
    std::optional<Drawn> drawn;
    Diagnostics problems;
    givenUpAt_.reset();
    try {
        reportFailure([&] { drawn = painted_.get(); }, workspace_.file(), problems);
    } catch (const vk::DeviceLostError&) {
        replacePainter();
        workspace_.halt({Severity::error, Code::deviceLost,
                         blameFor(control_->suspect, *paintedStage_, workspace_.file()),
                         "the device was lost while drawing this, as happens when a shader runs for too long",
                         "look for a loop that never ends, and save; or press Home to try again"});
    }
    if (problems.hasErrors())
        workspace_.reject(problems);
    if (!drawn) {
        workspace_.loseFrame();
        return false;
    }
    recycled_ = std::move(*drawn);
    const double seconds = secondsSince(paintingSince_);
    if (seconds < 1 || !workspace_.isPlaying())
        workspace_.setSlowness(std::nullopt);
    if (!isOnlyState_)
        workspace_.show(recycled_, seconds);
    return !isOnlyState_;
}

bool Supervisor::tend() {
    std::erase_if(retired_, [](const std::unique_ptr<Painter>& painter) { return painter->isIdle(); });
    if (!isPainting())
        return false;
    if (isReady(painted_))
        return collect();

    // Dropping a frame that has state loses the state, so only a new stage is worth that.
    const double seconds = secondsSince(paintingSince_);
    const bool isSuperseded = loaded_ && loaded_->animator;
    if (paintedStage_->graph.hasState() ? isSuperseded && seconds > patience
                                        : isSuperseded || (seconds > patience && workspace_.pictureIsStale))
        control_->stop.request_stop();
    if (const Surface* suspect = control_->suspect; suspect && (control_->isCrawling || seconds > tooSlow))
        workspace_.setSlowness(Diagnostic{
            Severity::warning, Code::slowShader, blameFor(suspect, *paintedStage_, workspace_.file()),
            "this shader is too slow: a frame takes over a second",
            "look for a loop that never ends, or take fewer steps; a save is shown at once"});
    // Only for a new stage: another device would take just as long over the same one.
    if (isSuperseded && !givenUpAt_)
        givenUpAt_ = after(grace);
    if (givenUpAt_ && Clock::now() >= *givenUpAt_)
        replacePainter();
    return false;
}

} // namespace diorama
