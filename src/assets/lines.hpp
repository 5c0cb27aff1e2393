// Lines that have a width in pixels. Each is a ring of corners, half of them at either end. A corner's
// tangent is the other end, and its UV is how many pixels it lies away from that end and to the side. The
// indices join only the two ends, which is what a user's shader draws.
#pragma once

#include "assets/mesh.hpp"

namespace diorama {

/// `ends` has two points for each line.
Mesh makeLines(std::span<const Vec3> ends, double width);

/// Gives the lines of such a mesh other ends. Allocates nothing if `vertices` have been used for it before.
void moveLines(const Mesh& mesh, std::span<const Vec3> ends, Vertices& vertices);

/// A frustum's twelve edges, and four from the eye to its near plane.
inline constexpr std::size_t frustumLines = 16;

} // namespace diorama
