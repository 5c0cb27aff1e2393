#include "viewer/workspace.hpp"

#include "frame/camera.hpp"
#include "frame/fingerprint.hpp"
#include "viewer/camera_edits.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace diorama {
namespace {

bool haveSameCamera(const Scene& a, const Scene& b) {
    const auto settings = [](const Scene& scene) {
        const Camera& camera = scene.camera;
        return std::tuple(camera.position.given, camera.position.value, camera.target.value, camera.up,
                          camera.node, scene.projection.height.value);
    };
    return settings(a) == settings(b);
}

void print(const Diagnostic& diagnostic) {
    Diagnostics one;
    one.add(diagnostic);
    printDiagnostics(one);
}

} // namespace

void printUnsaved(const Tunings& tunings) {
    std::string options;
    for (const Edit& edit : tunings.unsaved())
        options += fmt::format(" --set '{}={}'", edit.path, spellValue(edit));
    if (!options.empty())
        fmt::print(stderr, "diorama: not saved:{}\n", printable(options));
}

void Workspace::setDiagnostics(Diagnostics diagnostics) {
    printDiagnostics(diagnostics);
    if (diagnostics_.hasErrors() && !diagnostics.hasErrors())
        std::fputs("diorama: the errors are fixed\n", stderr);
    // With nothing over the picture before or after, there is no layout to settle.
    overlayIsStale =
        overlayIsStale || panel != PanelState::hidden || diagnostics_.hasErrors() || diagnostics.hasErrors();
    diagnostics_ = std::move(diagnostics);
}

void Workspace::addProblems(const Diagnostics& problems) {
    const std::size_t known = diagnostics_.all().size();
    diagnostics_.add(problems);
    std::ranges::for_each(std::span(diagnostics_.all()).subspan(known), print);
    overlayIsStale = true;
}

void Workspace::adopt(Reloader::Update update) {
    setDiagnostics(std::move(update.diagnostics));
    if (!update.animator)
        return;

    if (animator_ && update.file != file_) {
        playback.loseState();
        playback.seek(0);
        shownImage.clear();
        debugger = {};
        printUnsaved(std::exchange(tunings_, {}));
        selectedObject = -1;
    }
    if (animator_ &&
        (update.file != file_ || !haveSameCamera(stage()->scene, update.animator->stage().scene)))
        viewpoint_.reset();
    const bool usesKeyboard = update.animator->stage().usesKeyboard;
    shaderHasKeys = shaderHasKeys && usesKeyboard;
    if (usesKeyboard && !(animator_ && stage()->usesKeyboard) && panel != PanelState::hidden)
        tell("this scene reads the keyboard; K gives it the viewer's keys too");
    if (!fallback_.animator)
        fallback_ = {std::move(animator_), {}, file_};
    frame_ = nullptr;
    pictureIsStale = true;
    animator_ = std::move(update.animator);
    file_ = std::move(update.file);
    tunings_.carryOverTo(*animator_);
    resume();
    setSlowness(std::nullopt);
}

void Workspace::loseFrame() {
    playback.loseState();
    pictureIsStale = true;
}

std::size_t Workspace::shownPreview() const {
    const Graph& graph = animator_->stage().graph;
    const auto chosen = std::ranges::find(
        graph.previews, shownImage, [&](const Preview& preview) { return graph.nameOf(preview.image); });
    return chosen == graph.previews.end() ? graph.shown
                                          : static_cast<std::size_t>(chosen - graph.previews.begin());
}

void Workspace::show(Drawn& drawn, double seconds) {
    std::swap(drawn_, drawn);
    fallback_ = {};
    if (frame_ && frame_->request.probe && !drawn_.downloaded.empty()) {
        const std::size_t dot = shownImage.rfind('.');
        debugger.result =
            readProbe(*frame_, drawn_.downloaded, dot == std::string::npos ? "" : shownImage.substr(dot + 1));
        debugger.stage = stage();
        const Fragment* fragment = debugger.fragment();
        debugger.scrollsToNan = debugger.scrollsToNan || debugger.selectsObject;
        if (std::exchange(debugger.selectsObject, false) && fragment && fragment->object) {
            selectedObject = fragment->object->id;
            pictureIsStale = true;
        }
        overlayIsStale = true;
    }
    frameSeconds = isPlaying() ? std::lerp(frameSeconds, seconds, 0.1) : seconds;
}

void Workspace::reject(const Diagnostics& problems) {
    setDiagnostics(problems);
    frame_ = nullptr;
    pictureIsStale = true;
    animator_ = std::move(fallback_.animator);
    if (animator_)
        file_ = fallback_.file;
}

void Workspace::halt(Diagnostic reason) {
    print(haltedBy_.emplace(std::move(reason)));
    overlayIsStale = true;
}

void Workspace::setSlowness(std::optional<Diagnostic> slowness) {
    if (slowness && !slowness_)
        print(*slowness);
    overlayIsStale = overlayIsStale || slowness.has_value() != slowness_.has_value();
    slowness_ = std::move(slowness);
}

std::shared_ptr<const Frame> Workspace::advance(Size size) {
    tunings_.applyTo(*animator_);
    if (std::exchange(wantsFraming_, false))
        moveCamera([&](const Viewpoint& now) {
            const Box bounds = animator_->sceneBounds();
            return frameBox({bounds, bounds.empty() ? Vec3(0) : bounds.centre(), now.up,
                             unitOr(now.position - now.target, {0, 0, 1}), size.aspect()},
                            frame_->scene->projection);
        });
    const Graph& graph = animator_->stage().graph;
    const bool isOpen = layout.panel == PanelState::open;
    FrameRequest request{.size = size,
                         .mouse = mouse,
                         .viewpoint = viewpoint_,
                         .showGuides = showGuides,
                         .listObjects = isOpen && selectedObject >= 0,
                         .shown = shownPreview(),
                         .keyboard = keyboard};
    const bool hadEdges = keyboard.pressed.any() || keyboard.released.any();
    keyboard.pressed = keyboard.released = 0;
    if (isOpen && !graph.previews.front().toThumbnail.empty())
        request.thumbnailSize = layout.thumbnailPixels;
    request.shownRange = debugger.range;
    if (debugger.pixel && stage()->debugging.trace) {
        const Size image = graph.images[graph.previews[shownPreview()].image].size.on({size});
        request.probe =
            (Vec2(*debugger.pixel) + 0.5) * Vec2(image.width, image.height) / Vec2(size.width, size.height);
    }
    playback.aim(request, graph,
                 graph.hasState() ? std::optional(stateFingerprint(*animator_, request)) : std::nullopt);
    pictureIsStale = request.onlyState || (hadEdges && !graph.evolves());
    frame_ = &animator_->frame(request);
    return {animator_, frame_};
}

void Workspace::moveCamera(const std::function<Viewpoint(const Viewpoint&)>& move) {
    // A picture that is all one shader has no camera to move, and its drags are meant for the shader.
    const auto usesCamera = [&](const Surface& surface) {
        return surface.summary.knowsProjection && !surface.fillsPicture;
    };
    if (frame_ == nullptr || std::ranges::none_of(stage()->appearances, [&](const Appearance& appearance) {
            return std::ranges::any_of(appearance.pieces, [&](const Appearance::Piece& piece) {
                return usesCamera(stage()->surfaceOf(piece.drawable));
            });
        }))
        return;
    viewpoint_ = move(viewpoint_.value_or(frame_->viewpoint));
    pictureIsStale = true;
}

void Workspace::frameScene() {
    wantsFraming_ = true; // Finding the bounds disturbs the frame, which may be being painted.
    pictureIsStale = true;
}

void Workspace::resetCamera() {
    viewpoint_.reset();
    wantsFraming_ = false;
    pictureIsStale = true;
}

void Workspace::tune(const Edit& edit) {
    tunings_.set(edit, *animator_);

    pictureIsStale = true;
}

std::vector<Edit> Workspace::viewEdits() const {
    if (!viewpoint_ || !frame_)
        return {};
    Viewpoint view = *viewpoint_;
    if (const Camera& camera = frame_->scene->camera; camera.parent) {
        const Mat4 toParent = glm::inverse(spaceOf(camera, *frame_));
        view = {transformPoint(toParent, view.position), transformPoint(toParent, view.target), view.up,
                view.height};
    }
    return std::isfinite(glm::length(view.position)) ? editsForView(view, *animator_, frame_->request.time)
                                                     : std::vector<Edit>();
}

std::string Workspace::save(std::vector<Edit> view) {
    if (!hasSceneFile())
        return "there is no scene file to save to; make one with `diorama new DIR`";
    const bool addsKey = std::ranges::any_of(view, [](const Edit& edit) { return edit.keyTime.has_value(); });
    std::vector<Edit> edits = std::move(view);
    std::ranges::copy(tunings_.unsaved(), std::back_inserter(edits));
    if (edits.empty())
        return "there is nothing to save; move the camera or tune a value first";
    const Scene& scene = stage()->scene;
    for (const Edit& edit : edits)
        for (const Named<Material>& material : scene.materials)
            if (std::string_view path = edit.path;
                scene.isIncluded(*material.json) && takeName(path, "materials." + material.name))
                throw InputError(Code::unknownTarget, {},
                                 fmt::format("\"{}\" belongs to {}, which other scenes may share",
                                             material.name, material.json->source->path().string()),
                                 "copy that material into this scene, or tune it in that file");
    saveEdits(*stage()->scene.document->sources.front(), edits);
    tunings_.markSaved();
    if (addsKey) // The keys take over again.
        resetCamera();
    return "saved " + file_.string();
}

void Workspace::tell(const std::string& text) {
    if (text != notice || Clock::now() > noticeEnds)
        fmt::print(stderr, "diorama: {}\n", printable(text));
    notice = text;
    noticeEnds = after(4);
}

} // namespace diorama
