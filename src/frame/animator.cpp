#include "frame/animator.hpp"

#include "assets/tangents.hpp"
#include "frame/camera.hpp"
#include "frame/curves.hpp"
#include "frame/lights.hpp"
#include "frame/probe.hpp"
#include "frame/transform.hpp"

#include <algorithm>

namespace diorama {

Animator::Animator(std::shared_ptr<const Stage> stage)
    : stage_(std::move(stage)), scene_(stage_->scene), plans_(scene_.objectCount) {
    Diagnostics alreadyReported;
    tracks_ = bindTracks(scene_, alreadyReported);
    for (std::uint32_t i = 0; i < tracks_.size(); ++i) {
        const BoundTrack& track = tracks_[i];
        baseOfTrack_.push_back(static_cast<std::uint32_t>(bases_.size()));
        bases_.insert(bases_.end(), track.value.begin(), track.value.end());
        if (track.object < 0)
            ++sceneTrackCount_;
        else if (Plan& plan = plans_[track.object]; plan.trackCount++ == 0)
            plan.firstTrack = i;
    }
    planObjects(scene_.objects);
    frame_.stage = stage_.get();
    frame_.scene = &scene_;
}

bool Animator::planObjects(const std::vector<Object>& objects) {
    bool anyMoves = false;
    for (const Object& object : objects) {
        Plan& plan = plans_[object.id];
        const int appearance = stage_->appearanceOfObject[object.id];
        plan.moves = plan.trackCount > 0 || object.lookAt ||
                     (appearance >= 0 && stage_->appearances[appearance].needsPose);
        plan.anyMoves = planObjects(object.children) || plan.moves;
        anyMoves = anyMoves || plan.anyMoves;
    }
    return anyMoves;
}

void Animator::play(std::size_t first, std::size_t count, double time) {
    for (std::size_t i = first; i < first + count; ++i)
        evaluateTrack(*tracks_[i].track, time, {&bases_[baseOfTrack_[i]], tracks_[i].value.size()},
                      tracks_[i].value);
}

void Animator::changeFileValues(const std::function<void()>& change) {
    for (std::size_t i = 0; i < tracks_.size(); ++i)
        std::copy_n(&bases_[baseOfTrack_[i]], tracks_[i].value.size(), tracks_[i].value.begin());
    change();
    for (std::size_t i = 0; i < tracks_.size(); ++i)
        std::ranges::copy(tracks_[i].value, &bases_[baseOfTrack_[i]]);
}

std::vector<Adjustable> Animator::adjustablesAt(std::string_view path, double time) const {
    const Slot slot = paths_.find(path);
    const auto candidates =
        std::ranges::equal_range(tracks_, slot.object ? slot.object->id : -1, {}, &BoundTrack::object);
    std::vector<Adjustable> numbers;
    for (const double& number : slot.numbers) {
        // An object's tracks are in the order of the addresses that they write to.
        const auto next = std::ranges::upper_bound(
            candidates, &number, {}, [](const BoundTrack& t) -> const double* { return t.value.data(); });
        if (next == candidates.begin() ||
            !std::less()(&number, static_cast<const double*>(std::to_address(next[-1].value.end())))) {
            numbers.push_back({number, number});
            continue;
        }
        const BoundTrack& track = next[-1];
        const auto bases =
            std::span(bases_).subspan(baseOfTrack_[&track - tracks_.data()], track.value.size());
        std::vector<double> now(bases.size());
        evaluateTrack(*track.track, time, bases, now);
        const std::size_t component = &number - track.value.data();
        numbers.push_back({bases[component], now[component], track.track, component});
    }
    return numbers;
}

void Animator::setValue(std::string_view path, std::span<const double> numbers) {
    const Slot slot = paths_.find(path);
    if (slot.numbers.size() != numbers.size())
        return;
    changeFileValues([&] { std::ranges::copy(numbers, slot.numbers.begin()); });
    if (slot.given)
        *slot.given = true;
    if (slot.object) {
        itemsAreCurrent_ = false;
        bounds_.reset();
        lampScale_.reset();
    }
    framedFor_.reset();
}

void Animator::addItems(const Object& object, const Appearance& appearance, const Mat4& matrix,
                        const Lineage& lineage) {
    const Model& model = *appearance.model;
    if (appearance.needsPose) {
        poseModel(model, appearance.clip, lineage.time, pose_);
        for (const ModelLight& light : model.lights)
            if (frame_.lights.size() < limits::lights)
                frame_.lights.push_back(placeLight(light, matrix * pose_.matrices[light.node]));
    }
    frame_.items.resize(std::max(frame_.items.size(), nextItem_ + appearance.pieces.size()));
    for (std::size_t i = 0; i < appearance.pieces.size(); ++i) {
        const Appearance::Piece& piece = appearance.pieces[i];
        const Part& part = model.parts[i];
        Item& item = frame_.items[nextItem_++];
        item.drawable = piece.drawable;
        item.object = object.id;
        item.copy = lineage.copy;
        item.deformed = -1;
        if (stage_->surfaceOf(piece.drawable).fillsPicture) {
            item.matrix = Mat4(1);
            item.bounds = {};
            continue;
        }
        item.matrix = appearance.needsPose ? matrix * partMatrix(model, part, pose_)
                      : piece.isPlaced     ? matrix * piece.rest
                                           : matrix;
        if (appearance.needsPose && deforms(model, part)) {
            item.deformed = static_cast<int>(nextDeformed_++);
            frame_.deformed.resize(std::max(frame_.deformed.size(), nextDeformed_));
            deform(model, part, pose_, frame_.deformed[item.deformed]);
            if (stage_->needsBitangents)
                computeBitangents(frame_.deformed[item.deformed]);
        }
        item.bounds = (item.deformed < 0 ? model.meshes[part.mesh].bounds
                                         : boundsOf(frame_.deformed[item.deformed].positions))
                          .transformed(item.matrix);
    }
}

void Animator::placeCopy(const Object& object, const Vec3& offset, const Lineage& lineage) {
    Mat4 matrix = objectMatrix(object);
    if (object.lookAt) // Each copy looks for itself.
        matrix = aimedMatrix(object, offset, lineage.matrix ? *lineage.matrix : Mat4(1),
                             anchors_.targetOf(object));
    matrix[3] += Vec4(offset, 0);
    if (lineage.matrix)
        matrix = *lineage.matrix * matrix;

    const std::size_t firstItem = nextItem_;
    if (const int appearance = stage_->appearanceOfObject[object.id]; appearance >= 0 && lineage.visible)
        addItems(object, stage_->appearances[appearance], matrix, lineage);
    if (frame_.request.listObjects)
        frame_.objects.push_back(
            {&object, lineage.copy, lineage.visible, matrix, firstItem, nextItem_ - firstItem});
    for (const Object& child : object.children)
        place(child, {&matrix, lineage.time, lineage.copy, lineage.moved, lineage.visible});
}

void Animator::place(const Object& object, const Lineage& parent) {
    Plan& plan = plans_[object.id];
    if (!frame_.request.listObjects &&
        (!object.visible || (itemsAreCurrent_ && !parent.moved && !plan.anyMoves))) {
        nextItem_ += plan.itemCount;
        return;
    }
    const std::size_t firstItem = nextItem_;
    Lineage lineage{parent.matrix, parent.time, parent.copy, parent.moved || plan.moves,
                    parent.visible && object.visible};
    play(plan.firstTrack, plan.trackCount, lineage.time);
    if (!object.grid) {
        placeCopy(object, Vec3(0), lineage);
    } else {
        const Grid grid = *object.grid; // A copy, because the tracks below may write to it.
        const Vec3 middle = Vec3(grid.count - 1) / 2.0;
        lineage.copy = 0;
        for (int z = 0; z < grid.count.z; ++z)
            for (int y = 0; y < grid.count.y; ++y)
                for (int x = 0; x < grid.count.x; ++x, ++lineage.copy) {
                    lineage.time = parent.time - lineage.copy * grid.stagger;
                    if (grid.stagger != 0)
                        play(plan.firstTrack, plan.trackCount, lineage.time);
                    placeCopy(object, (Vec3(x, y, z) - middle) * grid.spacing.xyz, lineage);
                }
    }
    plan.itemCount = static_cast<std::uint32_t>(nextItem_ - firstItem);
}

void Animator::placeAll(double time) {
    frame_.lights.clear();
    frame_.objects.clear();
    nextDeformed_ = 0;
    nextItem_ = stage_->sky >= 0 ? 1 : 0;
    if (stage_->sky >= 0 && frame_.items.empty())
        frame_.items.push_back({.drawable = stage_->sky});
    anchors_.place(frame_, [this, time](const Object& object) {
        play(plans_[object.id].firstTrack, plans_[object.id].trackCount, time);
    });
    for (Light& light : scene_.lights) {
        light.direction.value = light.direction.orElse(placeLight(light).direction); // For what watches it.
        frame_.lights.push_back(light.parent ? carried(placeLight(light), frame_.anchors.at(light.parent.id))
                                             : placeLight(light));
    }
    anchors_.watch(frame_);
    for (const Object& object : scene_.objects)
        place(object, {.time = time});
    frame_.items.resize(nextItem_);
    itemsAreCurrent_ = true;
}

const Box& Animator::sceneBounds() {
    if (bounds_)
        return *bounds_;
    constexpr std::size_t mostSamples = 24;
    constexpr std::size_t workAllowed = 1'000'000;
    Box bounds;
    std::size_t samples = 1;
    for (std::size_t sample = 0; sample < samples; ++sample) {
        // The last sample falls just short of the end, where a loop would be back at its start.
        placeAll(sample == 0 ? 0
                             : stage_->duration * (1 - 1e-9) * static_cast<double>(sample) /
                                   static_cast<double>(samples - 1));
        std::size_t work = frame_.items.size() + 1;
        for (const Item& item : frame_.items)
            bounds.add(item.bounds);
        for (const Vertices& vertices : frame_.deformed)
            work += vertices.positions.size();
        if (stage_->duration > 0)
            samples = std::clamp<std::size_t>(workAllowed / work, 4, mostSamples) + 1;
    }
    return bounds_.emplace(bounds);
}

void Animator::frameScene(const FrameRequest& request) {
    Camera& camera = scene_.camera;
    Projection& projection = scene_.projection;
    const std::pair wanted(request.size.aspect(), request.turntable.has_value());
    const bool needsHeight = projection.type == ProjectionType::orthographic && !projection.height.given;
    if (framedFor_ == wanted || (camera.position.given && !needsHeight))
        return;
    framedFor_ = wanted;

    const Box bounds = sceneBounds();
    changeFileValues([&] {
        Framing framing{bounds, camera.target.value, camera.up, {}, wanted.first, wanted.second};
        if (camera.position.given)
            framing.from = unitOr(camera.position.value - camera.target.value, {0, 0, 1});
        else if (!camera.target.given && !bounds.empty())
            framing.target = bounds.centre();
        const Viewpoint framed = frameBox(framing, projection);
        camera.position.value = camera.position.orElse(framed.position);
        camera.target.value = framed.target;
        projection.height.value = projection.height.orElse(framed.height);
    });
}

Viewpoint Animator::viewpointFor(const FrameRequest& request) const {
    const Camera& camera = scene_.camera;
    const Viewpoint viewpoint = request.viewpoint.value_or(
        anchored({camera.position.value, camera.target.value, camera.up, scene_.projection.height.value},
                 camera, frame_));
    return request.turntable ? orbited(viewpoint, *request.turntable) : viewpoint;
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
    frame_.request = request;
    frameScene(request);
    if (showGuides)
        sceneBounds();

    if (stage_->metersLamps && !lampScale_) {
        placeAll(0);
        lampScale_ = meteredLampScale(frame_);
    }
    play(0, sceneTrackCount_, request.time);
    placeAll(request.time);

    frame_.viewpoint = viewpointFor(request);
    frame_.view = makeView(frame_.viewpoint, scene_.projection, request.size.aspect(), frame_.items);
    light();
    const std::size_t sceneItems = frame_.items.size();
    if (showGuides) // Only now, so that they move neither the clip planes nor the shadows.
        addGuides();
    scheduler_.schedule(frame_, sceneItems);
    addTraceBatches(frame_);
    return frame_;
}

} // namespace diorama
