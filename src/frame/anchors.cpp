#include "frame/anchors.hpp"

#include "assets/pose.hpp"
#include "frame/transform.hpp"
#include "scene/relations.hpp"

#include <utility>

namespace diorama {

namespace {

/// A twin stands where its one copy does.
Vec3 offsetOfTwin(const Object& object, const Scene& scene) {
    if (!object.grid || scene.copies[object.copies].shown != 1)
        return Vec3(0);
    return gridOffset(*object.grid, scene.copies[object.copies].first);
}

} // namespace

Anchors::Anchors(Frame& frame, PathResolver& paths, Drivers& drivers)
    : frame_(frame), paths_(paths), drivers_(drivers) {
    const Scene& scene = *frame.scene;
    forEachCamera(scene, [&](const Camera& camera) {
        needed_.insert(needed_.end(), {camera.parent.id, camera.lookAt.object.id});
    });
    for (const Light& light : scene.lights)
        needed_.push_back(light.parent.id);
    forEachObject(scene.objects, [&](const Object& object) {
        if (object.lookAt)
            needed_.push_back(object.id);
    });
    for (const Watch& watch : frame.stage->watches) {
        std::string_view name = watch.path;
        const Slot slot = watch.kind == Watch::Kind::numbers
                              ? paths.find(watch.path, watch.scope)
                              : Slot{.object = paths.takeObject(name, watch.scope)};
        needed_.push_back(
            watched_.emplace_back(Watched{slot.numbers, slot.object ? slot.object->id : -1}).object);
    }
    std::erase(needed_, -1);
    if (needed_.empty() && drivers.plan().positions.empty())
        return;
    parents_ = parentsOf(scene);
    placedIn_.resize(parents_.size());
}

double Anchors::timeOf(int id) {
    while (id >= 0 && paths_.objectWithId(id).copies < 0)
        id = parents_[id];
    return drivers_.timeIn(id < 0 ? -1 : paths_.objectWithId(id).copies);
}

const Object& Anchors::played(int id) {
    drivers_.tracks().playObject(id, timeOf(id));
    return paths_.objectWithId(id);
}

Mat4 Anchors::spaceAround(int id) {
    const Object& object = paths_.objectWithId(id);
    const int parent = parents_[id];
    if (parent < 0 || object.overlay != paths_.objectWithId(parent).overlay)
        return Mat4(1);
    const Mat4 matrix = matrixOf(parent);
    if (!object.attach || object.attach->node < 0)
        return matrix;
    const Stage& stage = *frame_.stage;
    poseObject(paths_.objectWithId(parent), stage.appearances[stage.appearanceOfObject[parent]],
               timeOf(parent), pose_);
    return matrix * pose_.matrices[object.attach->node];
}

Vec3 Anchors::placeOf(int id) {
    const Mat4 space = spaceAround(id);
    const Object& object = played(id);
    Vec3 place = object.position + offsetOfTwin(object, *frame_.scene);
    if (object.changedBy)
        for (const PartLink& link : *object.changedBy)
            place += paths_.objectWithId(link.object).parts[link.entry].value.position;
    return transformPoint(space, place);
}

Mat4 Anchors::localMatrixOf(const Object& object, const Vec3& offset, const Mat4& parent) {
    Mat4 matrix = objectMatrix(object);
    if (object.changedBy)
        for (const PartLink& link : *object.changedBy)
            matrix = changedMatrix(matrix, paths_.objectWithId(link.object).parts[link.entry].value);
    matrix[3] += Vec4(offset, 0);
    if (object.lookAt && glm::determinant(parent) != 0) // Each copy looks for itself.
        return turnedTowards(matrix,
                             transformPoint(glm::inverse(parent), targets_.at(object.id)) - Vec3(matrix[3]),
                             {0, 1, 0});
    if (const Vec3 way = object.face == Facing::travel ? drivers_.travelOf(object) : Vec3(0); way != Vec3(0))
        return turnedTowards(matrix, way, {0, 1, 0});
    return matrix;
}

const Mat4& Anchors::matrixOf(int id) {
    Mat4& matrix = frame_.anchors[id];
    if (std::exchange(placedIn_[id], round_) == round_)
        return matrix;
    const Mat4 space = spaceAround(id);
    const Object& object = played(id);
    if (object.lookAt)
        targets_[id] = placeOf(object.lookAt->id);
    return matrix = space * localMatrixOf(object, offsetOfTwin(object, *frame_.scene), space);
}

void Anchors::place() {
    ++round_;
    for (const int id : needed_)
        matrixOf(id);
    forEachCamera(*frame_.scene, [&](const Camera& camera) {
        if (!camera.node)
            return;
        const int id = camera.parent.id;
        poseObject(paths_.objectWithId(id), frame_.stage->appearances[frame_.stage->appearanceOfObject[id]],
                   timeOf(id), pose_);
        frame_.cameraNodes[{id, *camera.node}] = pose_.matrices[*camera.node];
    });
}

Vec3 Anchors::positionOf(int id) {
    ++round_;
    return placeOf(id);
}

bool Anchors::isShown(int id) {
    for (; id >= 0; id = parents_[id])
        if (const Object& object = paths_.objectWithId(id);
            !isVisible(object, paths_) || object.opacity.value <= 0)
            return false;
    return true;
}

void Anchors::watch() const {
    frame_.watched.resize(watched_.size());
    for (std::size_t i = 0; i < watched_.size(); ++i) {
        const Watch& watch = frame_.stage->watches[i];
        Mat4& value = frame_.watched[i] =
            watch.kind == Watch::Kind::numbers ? Mat4(0) : frame_.anchors.at(watched_[i].object);
        if (watch.kind != Watch::Kind::world)
            value[0] = watch.kind == Watch::Kind::numbers ? Vec4(0, 0, 0, 1) : value[3];
        for (int n = 0; n < std::min<int>(static_cast<int>(watched_[i].numbers.size()),
                                          static_cast<int>(watch.type.count()));
             ++n)
            value[n / watch.type.rows][n % watch.type.rows] = watched_[i].numbers[n];
    }
}

void poseObject(const Object& object, const Appearance& appearance, double time, Pose& pose) {
    playClips(*appearance.model, appearance.clips, time, pose);
    for (std::size_t i = 0; i < appearance.parts.size(); ++i)
        for (const int node : appearance.parts[i].nodes)
            pose.nodes[node].matrix = changedMatrix(localMatrix(pose.nodes[node]), object.parts[i].value);
    placeNodes(pose);
}

bool isVisible(const Object& object, PathResolver& paths) {
    const auto shows = [&](const PartLink& link) {
        return static_cast<bool>(paths.objectWithId(link.object).parts[link.entry].value.visible);
    };
    return object.visible && (!object.changedBy || std::ranges::all_of(*object.changedBy, shows));
}

Mat4 spaceOf(const Camera& camera, const Frame& frame) {
    const Mat4& parent = frame.anchors.at(camera.parent.id);
    return camera.node ? parent * frame.cameraNodes.at({camera.parent.id, *camera.node}) : parent;
}

Viewpoint viewpointOf(const Camera& camera, const Projection& projection, const Frame& frame) {
    return anchored({camera.position.value, camera.target.value, camera.up, projection.height.value}, camera,
                    frame);
}

Viewpoint anchored(Viewpoint viewpoint, const Camera& camera, const Frame& frame) {
    if (camera.parent) {
        const Mat4 matrix = spaceOf(camera, frame);
        viewpoint = {transformPoint(matrix, viewpoint.position), transformPoint(matrix, viewpoint.target),
                     Mat3(matrix) * viewpoint.up, viewpoint.height};
    }
    if (camera.lookAt.object)
        viewpoint.target = frame.anchors.at(camera.lookAt.object.id)[3];
    return viewpoint;
}

} // namespace diorama
