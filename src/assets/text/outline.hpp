// A glyph's outline, as quadratic curves and as triangles.
#pragma once

#include "assets/mesh.hpp"

#include <array>

namespace diorama {

/// Its start, its control point and its end.
using Curve = std::array<Vec2, 3>;

/// Each curve only rises or only falls, and goes only left or only right. Level ones are left out, since they
/// bound no area that the others do not.
using Outline = std::vector<Curve>;

void addCurve(Outline& outline, const Curve& curve);
void addCubic(Outline& outline, const std::array<Vec2, 4>& points);

/// What the outline winds around, facing +Z.
Mesh fillOutline(const Outline& outline);

} // namespace diorama
