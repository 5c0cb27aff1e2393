// Where the objects are that cameras, lights, formulas, other objects and uniforms depend on. They are worked
// out ahead of the rest, whether they are drawn or not. For a grid, that is its centre.
#pragma once

#include "frame/drivers.hpp"

namespace diorama {

class Anchors {
public:
    /// Writes into the frame, whose scene is the copy that the drivers write into. `paths` is its resolver.
    Anchors(Frame& frame, PathResolver& paths, Drivers& drivers);

    /// Fills the frame's anchors, once the drivers have started.
    void place();

    /// Fills its watched values. Before any other object is placed, since copies change them.
    void watch() const;

    /// In the world, with the values as they are now.
    Vec3 positionOf(int id);

    /// In its parent's space, with its parts' changes, turned as "lookAt" or "face": "travel" say.
    Mat4 localMatrixOf(const Object& object, const Vec3& offset, const Mat4& parent);

    /// Whether neither it nor anything that carries it is hidden.
    bool isShown(int id);

private:
    struct Watched {
        std::span<const double> numbers;
        int object = -1;
    };

    const Object& played(int id);
    double timeOf(int id);
    Mat4 spaceAround(int id);
    Vec3 placeOf(int id);
    const Mat4& matrixOf(int id);

    Frame& frame_;
    PathResolver& paths_;
    Drivers& drivers_;
    std::vector<int> needed_;
    std::map<int, Vec3> targets_; ///< What each object with "lookAt" looks at, in the world.
    std::vector<Watched> watched_;
    std::vector<int> parents_; ///< These two are by id, and empty if nothing is needed.
    std::vector<std::size_t> placedIn_;
    std::size_t round_ = 0;
    Pose pose_;
};

/// Its model, as its clips and its parts have it at that time.
void poseObject(const Object& object, const Appearance& appearance, double time, Pose& pose);

/// Whether it is visible, and no part of the scene that uses it hides it.
bool isVisible(const Object& object, PathResolver& paths);

/// To the world, for a camera that has a parent.
Mat4 spaceOf(const Camera& camera, const Frame& frame);

/// A camera's viewpoint as written, in the world.
Viewpoint anchored(Viewpoint viewpoint, const Camera& camera, const Frame& frame);
Viewpoint viewpointOf(const Camera& camera, const Projection& projection, const Frame& frame);

} // namespace diorama
