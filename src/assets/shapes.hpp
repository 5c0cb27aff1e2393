// The built-in shapes. To add one, add a function and a row to the table in shapes.cpp.
#pragma once

#include "assets/mesh.hpp"

namespace diorama {

/// The shape that fills the picture. It is one triangle, so there is no seam across it.
inline constexpr std::string_view screenShape = "screen";

std::vector<std::string> shapeNames();

/// Each shape but the arrow is centred on the origin, and fits a unit cube before `size` scales it.
/// The name must be one of shapeNames(), in any letter case.
Mesh makeShape(const ModelSource& source);

} // namespace diorama
