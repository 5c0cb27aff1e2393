// Shapes every text of a scene.
#pragma once

#include "load/fetcher.hpp"
#include "stage/stage.hpp"

namespace diorama {

/// Gives the stage its typeset, if it has texts, and tells each caption where its texts are in that.
void typesetCaptions(Stage& stage, Fetcher& fetcher, Diagnostics& diagnostics);

} // namespace diorama
