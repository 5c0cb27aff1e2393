#include "viewer/workspace.hpp"

#include "stage/camera.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace diorama {
namespace {

bool haveSameCamera(const Scene& a, const Scene& b) {
    const auto settings = [](const Scene& scene) {
        const Camera& camera = scene.camera;
        return std::tuple(camera.position.given, camera.position.value, camera.target.value, camera.up,
                          scene.projection.height.value);
    };
    return settings(a) == settings(b);
}

/// To a hundred-thousandth or so of `scale`, which no eye can tell and a file can hold in a few digits.
Numbers roundedAt(double scale, std::vector<double> numbers) {
    const int decimals = std::max(0, 5 - static_cast<int>(std::floor(std::log10(std::max(scale, 1e-30)))));
    for (double& number : numbers)
        number = std::round(number * std::pow(10.0, decimals)) / std::pow(10.0, decimals) + 0.0;
    return {std::move(numbers)};
}

} // namespace

void Workspace::adopt(Reloader::Update update) {
    if (update.diagnostics)
        diagnostics = std::move(*update.diagnostics);
    if (!update.animator) {
        if (update.resident && update.resident->stage.get() == stage()) {
            resident_ = std::move(update.resident);
            pictureIsStale = true;
        }
        return;
    }

    if (animator_ && update.file != file_) {
        playback.seek(0);
        tunings_.clear();
        selectedObject = -1;
    }
    if (animator_ &&
        (update.file != file_ || !haveSameCamera(stage()->scene, update.animator->stage().scene)))
        viewpoint_.reset();
    if (!fallback_.animator)
        fallback_ = {std::move(resident_), std::move(animator_), {}, file_};
    frame_ = nullptr;
    pictureIsStale = true;
    resident_ = std::move(update.resident);
    animator_ = std::move(update.animator);
    file_ = std::move(update.file);
    std::erase_if(tunings_, [&](const auto& entry) {
        return animator_->fileValue(entry.first) != entry.second.inFile;
    });
    for (const auto& [path, tuning] : tunings_)
        animator_->setValue(path, tuning.value.list);
}

void Workspace::reject(const std::string& reason) {
    diagnostics = {};
    diagnostics.add(tooMuchForMachine(file_, reason));
    frame_ = nullptr;
    pictureIsStale = true;
    resident_ = std::move(fallback_.resident);
    animator_ = std::move(fallback_.animator);
    if (animator_)
        file_ = fallback_.file;
}

const Frame& Workspace::advance(Size size) {
    pictureIsStale = false;
    frame_ = &animator_->frame({.time = playback.time(),
                                .size = size,
                                .mouse = mouse,
                                .viewpoint = viewpoint_,
                                .showGuides = showGuides,
                                .listObjects = showPanel && selectedObject >= 0});
    return *frame_;
}

void Workspace::moveCamera(const std::function<Viewpoint(const Viewpoint&)>& move) {
    // A picture that is all one shader has no camera to move, and its drags are meant for the shader.
    const auto usesCamera = [&](const Surface& surface) {
        return surface.followsCamera && !surface.fillsPicture;
    };
    if (frame_ == nullptr || std::ranges::none_of(stage()->looks, [&](const Look& look) {
            return std::ranges::any_of(look.pieces, [&](const Look::Piece& piece) {
                return usesCamera(stage()->surfaceOf(piece.drawable));
            });
        }))
        return;
    viewpoint_ = move(viewpoint_.value_or(frame_->viewpoint));
    pictureIsStale = true;
}

void Workspace::frameScene() {
    moveCamera([&](const Viewpoint& now) {
        const Box bounds = animator_->sceneBounds();
        return frameBox({bounds, bounds.empty() ? Vec3(0) : bounds.centre(), now.up,
                         unitOr(now.position - now.target, {0, 0, 1}), frame_->request.size.aspect()},
                        frame_->scene->projection);
    });
}

void Workspace::resetCamera() {
    viewpoint_.reset();
    pictureIsStale = true;
}

void Workspace::tune(const Edit& edit) {
    tunings_.try_emplace(edit.path, Tuning{{}, animator_->fileValue(edit.path)}).first->second.value =
        edit.value;
    animator_->setValue(edit.path, edit.value.list);
    pictureIsStale = true;
}

std::vector<Edit> Workspace::unsavedEdits() const {
    std::vector<Edit> edits;
    if (viewpoint_ && animator_) {
        const auto& [position, target, up, height] = *viewpoint_;
        const double distance = glm::distance(position, target);
        edits.push_back({"camera.target", roundedAt(distance, {target.x, target.y, target.z})});
        edits.push_back({"camera.position", roundedAt(distance, {position.x, position.y, position.z})});
        if (stage()->scene.projection.type == ProjectionType::orthographic)
            edits.push_back({"projection.height", roundedAt(height, {height})});
    }
    for (const auto& [path, tuning] : tunings_)
        edits.push_back({path, tuning.value});
    return edits;
}

std::string Workspace::save() {
    if (!animator_ || !isSceneFile(file_))
        return "there is no scene file to save to; make one with `diorama new DIR`";
    const std::vector<Edit> edits = unsavedEdits();
    if (edits.empty())
        return "there is nothing to save; move the camera or tune a value first";
    saveEdits(*stage()->scene.document->sources.front(), edits);
    return "saved " + file_.string();
}

} // namespace diorama
