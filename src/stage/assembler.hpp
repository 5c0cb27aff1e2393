// Puts a Stage together from a Scene.
#pragma once

#include "stage/surface_builder.hpp"

namespace diorama {

/// Goes on after a problem, so that one run reports them all. The result is only usable if there were none.
/// `withGuides` adds the window's grid and axes.
Stage assembleStage(Scene scene, Fetcher& fetcher, ProgramBuilder& programs, const IncludeContext& context,
                    bool withGuides);

} // namespace diorama
