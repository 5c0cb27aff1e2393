// Decides where each uniform of a program gets its value.
#pragma once

#include "load/track_targets.hpp"
#include "stage/stage.hpp"

namespace diorama {

/// Fills surface.uniforms, and the summary that follows from them. A user's material
/// gains an entry for each uniform that nothing feeds, so that tracks and the panel can reach those too.
void bindUniforms(Surface& surface, Stage& stage, const TrackTargets& tracks, Diagnostics& diagnostics);

/// Whether a vector of this name is most likely a colour.
bool looksLikeColor(std::string_view name);

} // namespace diorama
