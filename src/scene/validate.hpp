// The checks that concern more than one key.
#pragma once

#include "scene/scene.hpp"

namespace diorama {

/// Also drops the tracks that cannot be played.
void validateScene(Scene& scene, Diagnostics& diagnostics);

} // namespace diorama
