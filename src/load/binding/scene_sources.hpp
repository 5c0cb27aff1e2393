// The sources that name a part of the scene: $surface.color, $lights.sun.matrix, $objects.box.world, any
// path.
#pragma once

#include "stage/stage.hpp"

namespace diorama {

/// `path` has no dollar. Nothing if it does not start like one of these. Throws InputError.
std::optional<UniformBinding> bindToScene(std::string_view path, const Uniform& uniform,
                                          const Location& place, const NameScope& scope, Stage& stage);

/// Whether a value of so many numbers suits a uniform.
bool canFeed(std::size_t numbers, const ValueType& type);

/// Once every material has all its uniforms, since one may follow another.
void checkWatches(Stage& stage, Diagnostics& diagnostics);

} // namespace diorama
