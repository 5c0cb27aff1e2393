// Turns an equirectangular image into light that a surface of any roughness can look up in one read.
#pragma once

#include "assets/image.hpp"

namespace diorama {

/// Level n of the result is the light that roughness n / (levels - 1) reflects. At roughness 1 the GGX
/// lobe is the cosine lobe, so the last level is the diffuse light too.
Image prefilterEnvironment(const Image& panorama);

/// Across, the cosine of the view from 0 to 1; down, the roughness. A GGX surface reflects red times its
/// head-on reflectance, plus green. Sheen reflects blue.
Image reflectanceTable();

} // namespace diorama
