// What a scene must have ready for its tracks, before anything is loaded.
#pragma once

#include "scene/path.hpp"

namespace diorama {

/// A track may name a part that "parts" does not list.
void addPartsOfTracks(Scene& scene, PathResolver& paths);

/// Repeats each track for the twins of its object. An object that a track shows or fades is made to count as
/// visible, or as one that fades.
void extendTracks(Scene& scene, PathResolver& paths, Diagnostics& diagnostics);

} // namespace diorama
