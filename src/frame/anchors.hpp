// Where the objects are that cameras, lights, other objects and uniforms depend on. They are worked out
// ahead of the rest, whether they are drawn or not. For a grid, that is its centre.
#pragma once

#include "frame/frame.hpp"
#include "scene/path.hpp"

namespace diorama {

class Anchors {
public:
    /// `scene` is the copy that tracks write into, and `paths` is its resolver.
    Anchors(const Stage& stage, const Scene& scene, PathResolver& paths);

    /// Fills the frame's anchors. `play` brings an object's own values to the frame's time.
    void place(Frame& frame, const std::function<void(const Object&)>& play);

    /// Fills its watched values. Before any other object is placed, since a staggered grid changes them.
    void watch(Frame& frame) const;

    /// What an object with "lookAt" looks at, in the world.
    const Vec3& targetOf(const Object& object) const { return targets_.at(object.id); }

private:
    struct Watched {
        std::span<const double> numbers;
        int object = -1;
    };

    const Mat4& matrixOf(int id, Frame& frame, const std::function<void(const Object&)>& play);

    std::vector<int> needed_;
    std::map<int, Vec3> targets_;
    std::vector<Watched> watched_;
    std::vector<const Object*> objects_; ///< These three are by id, and empty if nothing is needed.
    std::vector<int> parents_;
    std::vector<std::size_t> placedIn_;
    std::size_t round_ = 0;
};

/// To the world, for a camera that has a parent.
Mat4 spaceOf(const Camera& camera, const Frame& frame);

/// A camera's viewpoint as written, in the world.
Viewpoint anchored(Viewpoint viewpoint, const Camera& camera, const Frame& frame);

} // namespace diorama
