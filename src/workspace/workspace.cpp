// Loading and painting. The commands are in command_handlers.cpp.
#include "workspace/workspace.hpp"

#include "base/archive.hpp"
#include "frame/camera.hpp"
#include "frame/fingerprint.hpp"
#include "scene/json_path.hpp"
#include "workspace/camera_edits.hpp"
#include "workspace/scene_edits.hpp"

namespace diorama {

Workspace::Workspace(const WorkspaceOptions& options, const Viewport& viewport, Loader loader,
                     const std::function<void()>& wake)
    : opened_(options.load), draft_(options.load.settings), startTime_(options.time), viewport_(viewport),
      requested_{1, wantedLoad(), viewport.size},
      reloader_(std::move(loader), requested_, options.poll, wake), supervisor_(options.device, wake) {
    playback_.setPaused(options.paused);
}

std::vector<Event> Workspace::update() {
    takeLoads();
    take(supervisor_.tend(isOutdated()));
    takeLoads(); // A load may have been waiting for that frame to end.
    if (const std::optional<Diagnostics> problems = supervisor_.bringTextures(stage())) {
        addProblems(*problems);
        painted_.reset();
    }
    // Not yet for a new stage: whoever shows it may give it another size first.
    if (wantsToPaint() && Clock::now() >= nextFrame_ && !findEvent<event::Loaded>(events_))
        paint();

    const bool isAtRest =
        !shown_ || haltedBy_ || (!isPlaying() && !isOutdated() && !supervisor_.isPainting());
    if (settling_ != Settling::unasked && hasAllLoaded() && isAtRest) {
        settling_ = Settling::unasked;
        events_.emplace_back(event::Settled());
    }
    return std::exchange(events_, {});
}

Deadline Workspace::nextUpdate() const {
    const bool isSettled = hasAllLoaded() && !supervisor_.isPainting() && !wantsToPaint();
    if (!events_.empty() || (settling_ != Settling::unasked && isSettled))
        return Clock::now();
    // A device that is stuck sends no word.
    return supervisor_.isPainting() ? Deadline(after(0.1))
           : wantsToPaint()         ? Deadline(nextFrame_)
                                    : std::nullopt;
}

LoadRequest Workspace::wantedLoad() const {
    LoadRequest request = opened_;
    request.settings = draft_.current().settings;
    request.unsaved = draft_.unsavedText();
    request.purpose.isForWindow = request.purpose.defersImages = true;
    request.purpose.debug = display_.debug;
    request.purpose.debuggedPass = display_.debug ? display_.shownImage : "";
    return request;
}

void Workspace::requestLoad(bool evenIfSame) {
    LoadRequest wanted = wantedLoad();
    requested_.number += evenIfSame || wanted != requested_.load ? 1 : 0;
    requested_.load = std::move(wanted);
    requested_.size = viewport_.size;
    reloader_.request(requested_);
}

bool Workspace::hasAllLoaded() const {
    return answered_ == requested_.number && !supervisor_.isPreparing() &&
           (haltedBy_ || !supervisor_.lacksTextures(stage()));
}

void Workspace::takeLoads() {
    while (true) {
        if (std::optional<Load> prepared = supervisor_.takePrepared()) {
            adopt(std::move(*prepared));
            requestLoad();
        }
        std::optional<Load> load = supervisor_.isPreparing() ? std::nullopt : reloader_.take();
        if (!load)
            return;
        // Only an empty window is better off with bare geometry, and a state must not be made from it.
        const bool waits = shown_ || (load->animator && load->animator->stage().graph.hasState());
        supervisor_.prepare(std::move(*load), display_.wireframe, waits ? Patience::all : Patience::none);
    }
}

void Workspace::adopt(Load load) {
    answered_ = load.request;
    if (!load.isNews)
        return;
    inputs_ = std::move(load.files);
    if (load.scene && load.request >= requested_.firstOfThisText) {
        scene_ = load.scene;
        events_.emplace_back(event::EditsDropped{draft_.follow(scene_->file)});
    }
    const Diagnostic* error =
        stepsOnTrial_ > 0 && !load.filesChanged ? firstNewError(load.diagnostics, diagnostics_) : nullptr;
    if (error && load.request != requested_.number)
        return; // A later edit may mend it.
    if (error) {
        for (; stepsOnTrial_ > 0; --stepsOnTrial_)
            draft_.retractStep();
        drag_.reset();
        liveValues_.clear();
        events_.emplace_back(event::EditRefused{summaryOf(*error)});
        return;
    }
    if (load.request == requested_.number)
        stepsOnTrial_ = 0;
    if (load.animator)
        show(load);
    setDiagnostics(std::move(load.diagnostics), load.filesChanged);
}

void Workspace::show(Load& load) {
    const bool isAnotherFile = shown_ && load.file != shown_->file;
    if (isAnotherFile) {
        playback_.loseState();
        startTime_ = 0;
        selection_.reset();
    }
    if (startTime_)
        playback_.seek(*std::exchange(startTime_, std::nullopt));
    // The scene's camera takes over when it changes, unless that is a saved view and the hand has moved on
    // since.
    const bool hasSavedView = savedView_ && load.request >= requested_.firstOfThisText;
    if (isAnotherFile || (savedView_ ? hasSavedView && viewpoint_ == savedView_
                                     : shown_ && cameraFingerprint(shown_->frames.animator()) !=
                                                     cameraFingerprint(*load.animator)))
        viewpoint_.reset();
    if (hasSavedView)
        savedView_.reset();
    std::erase_if(liveValues_, [&](const auto& entry) {
        return entry.second.inLoad && entry.second.inLoad <= load.request;
    });

    frame_.reset();
    if (!fallback_)
        fallback_ = std::move(shown_);
    shown_ = Shown{FrameMaker(std::move(load.animator)), load.file};
    nextFrame_ = {};
    if (haltedBy_ || slowness_)
        events_.emplace_back(event::Problems());
    haltedBy_ = slowness_ = std::nullopt;
    events_.emplace_back(event::Loaded{isAnotherFile});
}

void Workspace::setDiagnostics(Diagnostics diagnostics, bool areAllNews) {
    // An edit loads the scene again, and should not repeat its warnings.
    event::Problems problems{{}, diagnostics_.hasErrors() && !diagnostics.hasErrors()};
    for (const Diagnostic& problem : diagnostics.all())
        if (areAllNews || std::ranges::count(diagnostics_.all(), problem.message, &Diagnostic::message) == 0)
            problems.added.add(problem);
    if (!diagnostics_.all().empty() || !diagnostics.all().empty())
        events_.emplace_back(std::move(problems));
    diagnostics_ = std::move(diagnostics);
}

void Workspace::addProblems(const Diagnostics& problems) {
    for (const Diagnostic& problem : problems.all()) {
        const std::size_t known = diagnostics_.all().size();
        if (diagnostics_.add(problem); diagnostics_.all().size() > known)
            report(problem);
    }
}

void Workspace::report(const Diagnostic& problem) {
    event::Problems problems;
    problems.added.add(problem);
    events_.emplace_back(std::move(problems));
}

Size Workspace::pictureSize() const {
    return viewport_.size.value_or(stage()->scene.window.pictureSize());
}

std::size_t Workspace::shownPreview() const {
    const Graph& graph = stage()->graph;
    const auto chosen = std::ranges::find(graph.previews, display_.shownImage, [&](const Preview& preview) {
        return graph.nameOf(preview.image);
    });
    return chosen == graph.previews.end() ? graph.shown
                                          : static_cast<std::size_t>(chosen - graph.previews.begin());
}

Workspace::Painting Workspace::wantedPainting() const {
    const std::shared_ptr<const Stage> shown = stage();
    const Graph& graph = shown->graph;
    const Size size = pictureSize();
    FrameRequest request{
        .size = size,
        .mouse = shown->usesMouse ? mouse_ : Mouse(),
        .viewpoint = viewpoint_,
        .showGuides = display_.showGuides,
        .listObjects = viewport_.thumbnailSize && selection_,
        .keepsUndo = playback_.paused(),
        .shown = shownPreview(),
        .thumbnailSize = graph.previews.front().toThumbnail.empty() ? std::nullopt : viewport_.thumbnailSize,
        .keyboard = shown->usesKeyboard ? keyboard_ : Keyboard(),
        .shownRange = display_.range};
    if (display_.probed && shown->debugging.trace) {
        const Size image = graph.images[graph.previews[shownPreview()].image].size.on({size});
        request.probe =
            (Vec2(*display_.probed) + 0.5) * Vec2(image.width, image.height) / Vec2(size.width, size.height);
    }
    return {shown, liveValues_, request, display_.wireframe};
}

bool Workspace::isOutdated() const {
    return shown_ && (playback_.isSeeking() || wantsFraming_ || painted_ != wantedPainting());
}

bool Workspace::wantsToPaint() const {
    return (viewport_.isVisible || settling_ != Settling::unasked) && !haltedBy_ && supervisor_.canPaint() &&
           (isPlaying() || isOutdated());
}

void Workspace::frameScene() {
    Animator& animator = shown_->frames.writable(liveValues_);
    const Box bounds = animator.sceneBounds();
    const Frame& now =
        animator.frame({.time = playback_.time(), .size = pictureSize(), .viewpoint = viewpoint_});
    const Viewpoint& from = now.viewpoint;
    viewpoint_ = frameBox({bounds, bounds.empty() ? Vec3(0) : bounds.centre(), from.up,
                           unitOr(from.position - from.target, {0, 0, 1}), pictureSize().aspect()},
                          *now.projection);
}

void Workspace::paint() {
    frame_.reset();
    if (std::exchange(wantsFraming_, false))
        frameScene();
    const Painting wanted = wantedPainting();
    const Graph& graph = wanted.stage->graph;
    if (painted_ != wanted) {
        const bool startsFromObjects = std::ranges::any_of(graph.passes, [&](const GraphPass& pass) {
            return pass.need == GraphPass::Need::atStart && pass.source &&
                   wanted.stage->scene.passes[*pass.source].objects;
        });
        stateFingerprint_.reset();
        if (graph.hasState())
            stateFingerprint_ = hashOf(stateFingerprint(shown_->frames.writable(liveValues_), wanted.request),
                                       wanted.wireframe && startsFromObjects);
        stateStage_ = wanted.stage;
    }
    FrameRequest request = wanted.request;
    playback_.aim(request, graph, stateFingerprint_);
    frame_ = shown_->frames.frame(request, liveValues_);
    supervisor_.paint(wanted.stage, frame_, wanted.wireframe);
    addProblems(shown_->frames.takeProblems());

    // A press lasts for one frame. Drawing a frame of state again without the press would take its effect
    // back.
    keyboard_.pressed = keyboard_.released = 0;
    painted_ = graph.evolves() ? wantedPainting() : wanted;
    nextFrame_ = playback_.runUp() ? Clock::now()
                                   : std::max(after(viewport_.secondsPerFrame), playback_.nextFrameDue());
    if (settling_ == Settling::asked && hasAllLoaded() && !request.onlyState)
        settling_ = Settling::inThisFrame;
}

void Workspace::take(const Supervisor::News& news) {
    if (news.lostState) {
        playback_.loseState();
        painted_.reset();
        settling_ = std::min(settling_, Settling::asked);
    }
    if (news.deviceLost)
        report(haltedBy_.emplace(*news.deviceLost));
    if (news.slowness && !std::exchange(slowness_, news.slowness))
        report(*slowness_);
    if (news.refusal.hasErrors()) {
        setDiagnostics(news.refusal, true);
        frame_.reset();
        shown_ = std::exchange(fallback_, std::nullopt);
    }
    if (!news.paintedIn)
        return;
    fallback_.reset();
    secondsPerFrame_ = isPlaying() ? std::lerp(secondsPerFrame_, *news.paintedIn, 0.1) : *news.paintedIn;
    if (slowness_ && (*news.paintedIn < 1 || !isPlaying())) {
        slowness_.reset();
        events_.emplace_back(event::Problems());
    }
    readProbeResult();
    events_.emplace_back(event::Painted());
    if (settling_ == Settling::inThisFrame && isPlaying()) {
        settling_ = Settling::unasked;
        events_.emplace_back(event::Settled());
    }
}

void Workspace::readProbeResult() {
    if (!frame_ || !frame_->request.probe || drawn().downloaded.empty() || !display_.debug.probes)
        return;
    const std::size_t dot = display_.shownImage.rfind('.');
    probe_ = {stage(), readProbe(*frame_, drawn().downloaded,
                                 dot == std::string::npos ? "" : display_.shownImage.substr(dot + 1))};
    if (frame_->request.probe != wantedPainting().request.probe || !std::exchange(selectsProbed_, false))
        return;
    if (const Fragment* fragment = probe_->fragment(); fragment && fragment->object)
        selection_ = fragment->object->id;
    events_.emplace_back(event::Probed());
}

void Workspace::moveCamera(const std::function<Viewpoint(const Viewpoint&)>& move) {
    // A picture that is all one shader has no camera to move, and its drags are meant for the shader.
    const auto usesCamera = [&](const Appearance::Piece& piece) {
        const Surface& surface = frame_->stage->surfaceOf(piece.drawable);
        return surface.summary.knowsProjection && !surface.fillsPicture;
    };
    if (frame_ && std::ranges::any_of(frame_->stage->appearances, [&](const Appearance& appearance) {
            return std::ranges::any_of(appearance.pieces, usesCamera);
        }))
        viewpoint_ = move(viewpoint_.value_or(frame_->viewpoint));
}

std::vector<Adjustable> Workspace::adjustablesAt(const std::string& path) const {
    std::vector<Adjustable> numbers = shown_->frames.animator().adjustablesAt(path, playback_.time());
    if (const auto live = liveValues_.find(path); live != liveValues_.end())
        for (std::size_t i = 0; i < std::min(numbers.size(), live->second.numbers.size()); ++i)
            numbers[i].base = live->second.numbers[i];
    return numbers;
}

std::string Workspace::valueAt(const std::string& path) const {
    if (!shown_)
        throw InputError(Code::unknownTarget, {}, "no scene has loaded", "fix its errors first");
    const Scene& scene = stage()->scene;
    const std::string inScene = scene.aliases.translated(path);
    PathResolver& paths = shown_->frames.animator().paths();
    const Slot slot = paths.follow(inScene);
    if (slot.kind == Slot::Kind::boolean)
        return adjustablesAt(inScene)[0].now != 0 ? "true" : "false";
    if (const double index = slot.kind == Slot::Kind::camera ? adjustablesAt(inScene)[0].now : -1;
        index >= 0 && index < static_cast<double>(scene.cameras.size()))
        return quoteJson(scene.cameras[static_cast<std::size_t>(index)].name);
    if (!slot.numbers.empty() && slot.kind != Slot::Kind::camera) {
        std::vector<double> numbers;
        for (const Adjustable& number : adjustablesAt(inScene))
            numbers.push_back(number.now + 0.0);
        if (frame_ && slot.member == &frame_->projection->near) // These two may have been fitted.
            numbers = {frame_->view.near};
        if (frame_ && slot.member == &frame_->projection->far)
            numbers = {frame_->view.far};
        return fmt::format(fmt::runtime(numbers.size() == 1 ? "{}" : "[{}]"), fmt::join(numbers, ", "));
    }
    // It is only read.
    if (const JsonPlace place = followPath(const_cast<Json&>(*scene.json), inScene); place.rest.empty())
        return plainJson(*place.reached);
    if (slot.text.empty())
        paths.resolve(inScene); // For its message.
    return slot.given && !*slot.given ? "null" : slot.text;
}

bool Workspace::hasSceneFile() const {
    return scene_ && !opened_.file.empty() && !scene_->file->generated();
}

std::string Workspace::questionBeforeSaving() const {
    return viewpoint_ && frame_ ? editsForView(*viewpoint_, stage(), frame_->request).question : "";
}

ExitStatus Workspace::status() const {
    return haltedBy_ ? exitMachine : diagnostics_.hasErrors() ? exitBadInput : exitDone;
}

std::string Workspace::activity() const {
    const std::string reading = reloader_.activity();
    return reading.empty() && supervisor_.isPreparing() ? "the scene onto the device" : reading;
}

bool Workspace::hasShownWhatItCan() const {
    return !drawn().picture.data.empty() || (answered_ > 0 && !wantsToPaint() && !supervisor_.isPainting());
}

} // namespace diorama
