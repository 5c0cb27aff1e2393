// Gives each step of the graph its list of uses, from what its shaders are bound to. On the way it chooses
// which way up each image is stored, and adds the copies, mipmaps and clears that the reads need.
#pragma once

#include "load/graph/pass_images.hpp"

namespace diorama {

/// Each pass must have only its own step, and no surface may have failed.
void wirePasses(Stage& stage, const PassImages& images, Diagnostics& diagnostics);

} // namespace diorama
