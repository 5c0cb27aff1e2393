// The matrices of objects and cameras, by the conventions in docs/scene.md.
#pragma once

#include "frame/frame.hpp"

namespace diorama {

/// Translation · rotation · scale.
Mat4 objectMatrix(const Object& object);

/// The same, with +Z first turned from `offset` beside its position towards a point of the world.
Mat4 aimedMatrix(const Object& object, const Vec3& offset, const Mat4& parent, const Vec3& target);

/// Copes with an eye on its target, and with an up that lies along the view.
Mat4 viewMatrix(const Viewpoint& viewpoint);

Mat4 perspectiveMatrix(double fovDegrees, double aspect, double near, double far);
Mat4 orthographicMatrix(double height, double aspect, double near, double far);

/// The same projection for OpenGL's clip space: +Y up, and depth from -1 to 1.
Mat4 toOpenGlClip(const Mat4& projection);

} // namespace diorama
