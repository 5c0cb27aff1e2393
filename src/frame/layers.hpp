// The layers of a lit surface: glass, clear coat, sheen and the rest.

#pragma once

#include "stage/surface.hpp"

namespace diorama {

/// The model file's, but for those that the scene's material has.
Layers layersOf(const Scene& scene, const Surface& surface);

/// As shaders/layer_maps.glsl takes them, each within its range.
std::array<Mat4, 2> packedLayers(const Layers& layers);

} // namespace diorama
