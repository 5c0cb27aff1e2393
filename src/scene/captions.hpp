// What each object whose model is a text shows.
#pragma once

#include "scene/formula_compiler.hpp"

namespace diorama {

/// Fills in the fields that give text, for each copy. Each other field becomes a parameter with no name and a
/// formula, so that it changes between frames as any value does. The compiler must know the scene's paths.
void addCaptions(Scene& scene, FormulaCompiler& compiler, Diagnostics& diagnostics);

} // namespace diorama
