// Feeds the uniforms that nothing else does from the scene's lights and the part's material.
#pragma once

#include "stage/surface.hpp"

namespace diorama {

/// In step with the program's uniforms: the term that each one's name means, settled against the others.
/// The surface's other bindings must have been made.
std::vector<std::optional<Term>> termsFor(const Surface& surface);

} // namespace diorama
