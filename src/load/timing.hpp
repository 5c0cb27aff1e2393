// How a stage depends on time.
#pragma once

#include "load/fetcher.hpp"
#include "stage/stage.hpp"

namespace diorama {

/// Checks its tracks and the order of its formulas, and fills in its duration and what it listens to. The
/// rest of the stage must be built.
void measureAnimation(Stage& stage, Fetcher& fetcher, Diagnostics& diagnostics);

} // namespace diorama
