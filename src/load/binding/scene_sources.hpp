// The sources that name a part of the scene: $surface.color, $lights.sun.matrix, $objects.box.world, any
// path.
#pragma once

#include "stage/stage.hpp"

namespace diorama {

/// `path` has no dollar. Nothing if it does not start like one of these. Throws InputError.
std::optional<UniformBinding> bindToScene(std::string_view path, const Uniform& uniform,
                                          const Location& place, Stage& stage);

/// Once every material has all its uniforms, since one may follow another.
void checkWatches(Stage& stage, Diagnostics& diagnostics);

} // namespace diorama
