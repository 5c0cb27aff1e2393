// The surroundings as a panorama, whose middle is towards -Z, and as a cube map.
#pragma once

#include "assets/image.hpp"

namespace diorama {

// Each keeps the image's format, and so its encoding.
Image panoramaFromCube(const Image& cube);
Image cubeFromPanorama(const Image& panorama);

/// What studio() in shaders/environment.glsl shows as a sky, for shaders that want it as a texture.
Image studioPanorama();

} // namespace diorama
