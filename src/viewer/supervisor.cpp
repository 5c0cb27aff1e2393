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
constexpr double tooSlow = 6;

/// How long a painter has to stop for a new stage, before another takes its place.
constexpr double grace = 1;

/// The user's fragment or vertex shader that is most likely to blame, or else the scene.
Location suspectIn(const Stage& stage, const fs::path& file) {
    auto suspect = std::ranges::find_if(stage.surfaces, &Surface::mayNeverEnd);
    if (suspect == stage.surfaces.end())
        suspect = std::ranges::find(stage.surfaces, false, &Surface::instanced);
    if (suspect == stage.surfaces.end())
        return wholeFile(file);
    return suspect->program->files[suspect->program->isGenerated(ShaderStage::fragment) ? 0 : 1];
}

std::optional<Diagnostic> slownessOf(const Stage& stage, const fs::path& file) {
    if (std::ranges::none_of(stage.surfaces, &Surface::mayNeverEnd))
        return std::nullopt;
    return Diagnostic{Severity::warning, Code::slowShader, suspectIn(stage, file),
                      "this shader is too slow: a frame takes over a second",
                      "look for a loop that never ends, or take fewer steps; a save is shown at once"};
}

} // namespace

Supervisor::Supervisor(Workspace& workspace, DeviceChoice choice, std::function<void()> notify)
    : workspace_(workspace), choice_(std::move(choice)), notify_(std::move(notify)),
      painter_(std::make_unique<Painter>(choice_, notify_)) {}

void Supervisor::replacePainter() {
    control_->stop.request_stop();
    painted_ = {};
    givenUpAt_.reset();
    retired_.push_back(std::exchange(painter_, std::make_unique<Painter>(choice_, notify_)));
    workspace_.pictureIsStale = true;
    if (loaded_ && loaded_->animator)
        prepared_ = painter_->prepare(loaded_->animator->sharedStage(), workspace_.wireframe);
}

void Supervisor::prepare(Reloader::Update update) {
    if (update.animator)
        prepared_ = painter_->prepare(update.animator->sharedStage(), workspace_.wireframe);
    loaded_ = std::move(update);
}

std::optional<Reloader::Update> Supervisor::takePrepared() {
    if (!loaded_ || (loaded_->animator && !isReady(prepared_)))
        return std::nullopt;
    if (loaded_->animator) {
        Diagnostics problems;
        try {
            reportFailure([&] { problems = prepared_.get(); }, loaded_->file, problems);
        } catch (const vk::DeviceLostError&) {
            replacePainter(); // The stage before is to blame: none of this one has run.
            return std::nullopt;
        }
        if (problems.hasErrors())
            loaded_->animator.reset();
        loaded_->diagnostics.add(problems);
    }
    return std::exchange(loaded_, std::nullopt);
}

void Supervisor::paint(Size size) {
    paintingSince_ = Clock::now();
    paintedStage_ = workspace_.stage();
    control_ = std::make_shared<Painter::Control>();
    painted_ = painter_->paint(
        {paintedStage_, workspace_.advance(size), workspace_.wireframe, control_, std::move(spare_)});
}

bool Supervisor::collect() {
    const bool isCurrent = paintedStage_ == workspace_.stage();
    std::optional<Image> picture;
    Diagnostics problems;
    givenUpAt_.reset();
    try {
        reportFailure([&] { picture = painted_.get(); }, workspace_.file(), problems);
    } catch (const vk::DeviceLostError&) {
        replacePainter();
        if (isCurrent)
            workspace_.halt(
                {Severity::error, Code::deviceLost, suspectIn(*paintedStage_, workspace_.file()),
                 "the device was lost while drawing this, as happens when a shader runs for too long",
                 "look for a loop that never ends, and save; or press Home to try again"});
    }
    if (isCurrent && problems.hasErrors())
        workspace_.reject(problems);
    if (!picture)
        return false;
    spare_ = std::exchange(picture_, std::move(*picture));
    const double seconds = secondsSince(paintingSince_);
    if (isCurrent)
        workspace_.confirm(seconds);
    if (seconds < 1 || !workspace_.isPlaying())
        workspace_.setSlowness(std::nullopt);
    return true;
}

bool Supervisor::tend() {
    std::erase_if(retired_, [](const std::unique_ptr<Painter>& painter) { return painter->isIdle(); });
    if (!isPainting())
        return false;
    if (isReady(painted_))
        return collect();

    const double seconds = secondsSince(paintingSince_);
    const bool isSuperseded = paintedStage_ != workspace_.stage() || (loaded_ && loaded_->animator);
    if (isSuperseded || (seconds > patience && workspace_.pictureIsStale)) {
        control_->stop.request_stop();
        workspace_.pictureIsStale = true;
    }
    if ((control_->isCrawling || seconds > tooSlow) && !isSuperseded)
        workspace_.setSlowness(slownessOf(*paintedStage_, workspace_.file()));
    // Only for a new stage: another device would take just as long over the same one.
    if (isSuperseded && !givenUpAt_)
        givenUpAt_ = after(grace);
    if (givenUpAt_ && Clock::now() >= *givenUpAt_)
        replacePainter();
    return false;
}

} // namespace diorama
