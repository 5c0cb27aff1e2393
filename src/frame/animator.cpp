#include "frame/animator.hpp"

#include "frame/camera.hpp"
#include "frame/lights.hpp"
#include "frame/probe.hpp"

namespace diorama {
namespace {

bool choosesForItself(const Camera& camera, const Projection& projection) {
    return !camera.position.given ||
           (projection.type == ProjectionType::orthographic && !projection.height.given);
}

} // namespace

Animator::Animator(std::shared_ptr<const Stage> stage)
    : stage_(std::move(stage)), scene_(stage_->scene),
      frame_{.stage = stage_.get(),
             .scene = &scene_,
             .request = {.size = scene_.window.pictureSize()},
             .camera = &scene_.camera,
             .projection = &scene_.projection},
      drivers_(*stage_, scene_, paths_, [this](int object) { return anchors_.positionOf(object); }) {}

std::vector<Adjustable> Animator::adjustablesAt(std::string_view path, double time) const {
    const Slot slot = paths_.find(path);
    const TrackPlayer& tracks = drivers_.tracks();
    const FormulaPlan& plan = drivers_.plan();
    std::vector<Adjustable> numbers;
    for (const double& number : slot.numbers) {
        Adjustable& adjustable = numbers.emplace_back(Adjustable{number, number});
        if (const auto formula = plan.formulaAt.find(&number); formula != plan.formulaAt.end())
            adjustable.formula = plan.formulas[formula->second].source;
        const std::optional<std::size_t> index = tracks.trackAt(number, slot.object ? slot.object->id : -1);
        if (!index)
            continue;
        const BoundTrack& track = tracks.tracks()[*index];
        const std::span<const double> bases = tracks.basesOf(*index);
        std::vector<double> now(bases.size());
        evaluateTrack(*track.track, time, bases, now);
        const std::size_t component = &number - track.value.data();
        adjustable = {bases[component], now[component], track.track, component, adjustable.formula};
    }
    return numbers;
}

void Animator::setValue(std::string_view path, std::span<const double> numbers) {
    const Slot slot = paths_.find(path);
    if (slot.numbers.size() != numbers.size())
        return;
    drivers_.tracks().changeFileValues([&] { std::ranges::copy(numbers, slot.numbers.begin()); });
    if (slot.given)
        *slot.given = true;
    if (slot.object || !scene_.formulas.empty()) { // A formula may carry any value to an object.
        placer_.forgetItems();
        bounds_.reset();
        lampScale_.reset();
    }
    framedFor_.reset();
}

void Animator::placeLights() {
    frame_.lights.clear();
    for (Light& light : scene_.lights) {
        light.direction.value = light.direction.orElse(placeLight(light).direction); // For what watches it.
        PlacedLight& placed = frame_.lights.emplace_back(
            light.parent ? carried(placeLight(light), frame_.anchors.at(light.parent.id))
                         : placeLight(light));
        // A scene that is a model is hidden whole, as a model file is.
        if (light.scope.file > 0 && !anchors_.isShown(light.parent.id)) {
            placed.radiance = Vec3(0);
            placed.intensity = 0;
        }
    }
}

void Animator::placeAll(double time, bool facesCamera) {
    const FrameRequest& request = frame_.request;
    drivers_.start(request, time);
    anchors_.place();
    placeLights();
    anchors_.watch();

    const NamedCamera* named = scene_.cameraChosenBy(scene_.camera);
    frame_.camera = named ? &named->camera : &scene_.camera;
    frame_.projection = named ? &named->projection : &scene_.projection;
    frame_.viewpoint = request.viewpoint.value_or(viewpointOf(*frame_.camera, *frame_.projection, frame_));
    if (request.turntable)
        frame_.viewpoint = orbited(frame_.viewpoint, *request.turntable);
    placer_.placeAll(facesCamera ? &frame_.viewpoint : nullptr);
}

const Box& Animator::sceneBounds() {
    if (bounds_)
        return *bounds_;
    constexpr std::size_t mostSamples = 24;
    constexpr std::size_t workAllowed = 1'000'000;
    constexpr double secondsOfFormulas = 10; // They have no length of their own.
    const double length = stage_->duration > 0         ? stage_->duration
                          : stage_->formulasFollowTime ? secondsOfFormulas
                                                       : 0;
    Box bounds;
    std::size_t samples = 1;
    for (std::size_t sample = 0; sample < samples; ++sample) {
        // The last sample falls just short of the end, where a loop would be back at its start.
        placeAll(sample == 0
                     ? 0
                     : length * (1 - 1e-9) * static_cast<double>(sample) / static_cast<double>(samples - 1),
                 false);
        std::size_t work = frame_.items.size() + 1;
        for (const Item& item : frame_.items)
            bounds.add(item.bounds);
        for (const Vertices& vertices : frame_.deformed)
            work += vertices.positions.size();
        if (length > 0)
            samples = std::clamp<std::size_t>(workAllowed / work, 4, mostSamples) + 1;
    }
    return bounds_.emplace(bounds);
}

void Animator::frameCamera(Camera& camera, Projection& projection, const Box& bounds) {
    if (!choosesForItself(camera, projection))
        return;
    const FrameRequest& request = frame_.request;
    Framing framing{bounds, camera.target.value,   camera.up,
                    {},     request.size.aspect(), request.turntable.has_value()};
    if (camera.position.given)
        framing.from = unitOr(camera.position.value - camera.target.value, {0, 0, 1});
    else if (!camera.target.given && !bounds.empty())
        framing.target = bounds.centre();
    const Viewpoint framed = frameBox(framing, projection);
    camera.position.value = camera.position.orElse(framed.position);
    camera.target.value = framed.target;
    projection.height.value = projection.height.orElse(framed.height);
}

void Animator::frameScene(const FrameRequest& request) {
    const std::pair wanted(request.size.aspect(), request.turntable.has_value());
    const bool showsOwnCamera = scene_.cameraChosenBy(scene_.camera) == nullptr;
    if (framedFor_ == wanted || (!(showsOwnCamera && choosesForItself(scene_.camera, scene_.projection)) &&
                                 std::ranges::none_of(scene_.cameras, [](const Named<NamedCamera>& named) {
                                     return choosesForItself(named.value.camera, named.value.projection);
                                 })))
        return;
    framedFor_ = wanted;
    const Box bounds = sceneBounds();
    if (!scene_.formulas
             .empty()) // So that a lens that is a formula has the same value, whatever came before.
        drivers_.start(request, 0);
    drivers_.tracks().changeFileValues([&] {
        frameCamera(scene_.camera, scene_.projection, bounds);
        for (Named<NamedCamera>& named : scene_.cameras)
            frameCamera(named.value.camera, named.value.projection, bounds);
    });
}

/// Where a formula reads the picture's size, or what a camera chose for it, the framing starts afresh.
void Animator::forgetFraming() {
    const auto reset = [](Camera& camera, Projection& projection, const Camera& fileCamera,
                          const Projection& fileProjection) {
        camera.position.value = camera.position.orElse(fileCamera.position.value);
        camera.target.value = camera.target.orElse(fileCamera.target.value);
        projection.height.value = projection.height.orElse(fileProjection.height.value);
    };
    drivers_.tracks().changeFileValues([&] {
        const Scene& file = stage_->scene;
        reset(scene_.camera, scene_.projection, file.camera, file.projection);
        for (std::size_t i = 0; i < scene_.cameras.size(); ++i)
            reset(scene_.cameras[i].value.camera, scene_.cameras[i].value.projection,
                  file.cameras[i].value.camera, file.cameras[i].value.projection);
    });
    bounds_.reset();
    framedFor_.reset();
}

void Animator::addGuides() {
    // The mesh has a line every unit, out to ten. It is scaled by the power of ten that suits the scene.
    const double radius = !bounds_ || bounds_->empty() || !(bounds_->radius() > 0) ? 1 : bounds_->radius();
    const Mat4 matrix = glm::scale(Mat4(1), Vec3(std::pow(10.0, std::floor(std::log10(radius * 2)))));
    frame_.items.push_back(
        {matrix, stage_->meshOf(stage_->guides).bounds.transformed(matrix), stage_->guides});
}

void Animator::light() {
    if (stage_->studioLights)
        addStudioLights(frame_.view, frame_.lights);
    frame_.lights.resize(stage_->lightCount);
    for (std::size_t i = scene_.lights.size(); lampScale_ && i < frame_.lights.size(); ++i) {
        frame_.lights[i].radiance *= *lampScale_;
        frame_.lights[i].intensity *= *lampScale_;
    }
    addShadowViews(frame_);
}

const Frame& Animator::frame(const FrameRequest& request) {
    const bool showGuides = request.showGuides && stage_->guides >= 0;
    if (drivers_.plan().followsSize && (request.size != frame_.request.size || !bounds_))
        forgetFraming();
    frame_.request = request;
    frameScene(request);
    if (showGuides)
        sceneBounds();
    if (stage_->metersLamps && !lampScale_) {
        placeAll(0, false);
        lampScale_ = meteredLampScale(frame_);
    }

    placeAll(request.time, true);
    frame_.view = makeView(frame_.viewpoint, *frame_.projection, request.size.aspect(), frame_.items);
    light();
    const std::size_t sceneItems = frame_.items.size();
    if (showGuides) // Only now, so that they move neither the clip planes nor the shadows.
        addGuides();
    scheduler_.schedule(frame_, sceneItems);
    addTraceBatches(frame_);
    return frame_;
}

} // namespace diorama
