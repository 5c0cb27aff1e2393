#include "frame/anchors.hpp"

#include "assets/pose.hpp"
#include "frame/transform.hpp"
#include "scene/relations.hpp"

#include <utility>

namespace diorama {

Anchors::Anchors(const Stage& stage, const Scene& scene, PathResolver& paths) {
    const auto needFor = [&](const Camera& camera) {
        needed_.insert(needed_.end(), {camera.parent.id, camera.lookAt.object.id});
    };
    needFor(scene.camera);
    for (const PassSource& pass : scene.passes)
        needFor(pass.camera.value_or(Camera()));
    for (const Light& light : scene.lights)
        needed_.push_back(light.parent.id);
    forEachObject(scene.objects, [&](const Object& object) {
        if (object.lookAt)
            needed_.push_back(object.id);
    });
    for (const Watch& watch : stage.watches) {
        std::string_view name = watch.path;
        const Slot slot = watch.kind == Watch::Kind::numbers ? paths.find(watch.path)
                                                             : Slot{.object = paths.takeObject(name)};
        needed_.push_back(
            watched_.emplace_back(Watched{slot.numbers, slot.object ? slot.object->id : -1}).object);
    }
    std::erase(needed_, -1);
    if (needed_.empty())
        return;
    forEachObject(scene.objects, [&](const Object& object) { objects_.push_back(&object); });
    parents_ = parentsOf(scene);
    placedIn_.resize(objects_.size());
}

const Mat4& Anchors::matrixOf(int id, Frame& frame, const std::function<void(const Object&)>& play) {
    static const Mat4 world(1);
    if (id < 0)
        return world;
    Mat4& matrix = frame.anchors[id];
    if (std::exchange(placedIn_[id], round_) == round_)
        return matrix;
    const Object& object = *objects_[id];
    const Mat4& parent = matrixOf(parents_[id], frame, play);
    play(object);
    matrix = parent * objectMatrix(object);
    if (object.lookAt) {
        const Object& other = *objects_[object.lookAt->id];
        play(other);
        targets_[id] = transformPoint(matrixOf(parents_[other.id], frame, play), other.position);
        matrix = parent * aimedMatrix(object, Vec3(0), parent, targets_[id]);
    }
    return matrix;
}

void Anchors::place(Frame& frame, const std::function<void(const Object&)>& play) {
    ++round_;
    for (const int id : needed_)
        matrixOf(id, frame, play);
}

void Anchors::watch(Frame& frame) const {
    frame.watched.resize(watched_.size());
    for (std::size_t i = 0; i < watched_.size(); ++i) {
        const Watch& watch = frame.stage->watches[i];
        Mat4& value = frame.watched[i] =
            watch.kind == Watch::Kind::numbers ? Mat4(0) : frame.anchors.at(watched_[i].object);
        if (watch.kind != Watch::Kind::world)
            value[0] = watch.kind == Watch::Kind::numbers ? Vec4(0, 0, 0, 1) : value[3];
        for (int n = 0; n < std::min<int>(static_cast<int>(watched_[i].numbers.size()),
                                          static_cast<int>(watch.type.count()));
             ++n)
            value[n / watch.type.rows][n % watch.type.rows] = watched_[i].numbers[n];
    }
}

Mat4 spaceOf(const Camera& camera, const Frame& frame) {
    const Mat4& parent = frame.anchors.at(camera.parent.id);
    if (!camera.node)
        return parent;
    const Appearance& appearance =
        frame.stage->appearances[frame.stage->appearanceOfObject[camera.parent.id]];
    Pose pose;
    poseModel(*appearance.model, appearance.clip, frame.request.time, pose);
    return parent * pose.matrices[*camera.node];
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
