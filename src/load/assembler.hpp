// Puts a Stage together from a Scene.
#pragma once

#include "load/fetcher.hpp"
#include "load/purpose.hpp"
#include "stage/stage.hpp"

namespace diorama {

/// Goes on after a problem, so that one run reports them all. The result is only usable if there were none.
Stage assembleStage(Scene scene, Fetcher& fetcher, ProgramBuilder& programs, const IncludeContext& context,
                    const Purpose& purpose);

} // namespace diorama
