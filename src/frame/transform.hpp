// The matrices of objects and cameras, by the conventions in docs/scene.md.
#pragma once

#include "frame/frame.hpp"

namespace diorama {

/// Translation · rotation · scale.
Mat4 objectMatrix(const Object& object);

/// With a part's position added, and its rotation and scale applied first.
Mat4 changedMatrix(const Mat4& own, const PartChange& change);

/// With +Z first turned along `way`.
Mat4 turnedTowards(const Mat4& own, const Vec3& way, const Vec3& up);

/// Where a copy lies beside the grid's centre. Inline, since it is called for each.
inline Vec3 gridOffset(const Grid& grid, std::size_t copy) {
    const auto index = static_cast<int>(copy);
    const int row = index / grid.count.x;
    const auto along = [&](int axis, int cell) {
        return (cell - (grid.count[axis] - 1) / 2.0) * grid.spacing.xyz[axis];
    };
    return {along(0, index % grid.count.x), along(1, row % grid.count.y), along(2, row / grid.count.y)};
}

/// Copes with an eye on its target, and with an up that lies along the view.
Mat4 viewMatrix(const Viewpoint& viewpoint);

Mat4 perspectiveMatrix(double fovDegrees, double aspect, double near, double far);
Mat4 orthographicMatrix(double height, double aspect, double near, double far);

/// The same projection for OpenGL's clip space: +Y up, and depth from -1 to 1.
Mat4 toOpenGlClip(const Mat4& projection);

} // namespace diorama
