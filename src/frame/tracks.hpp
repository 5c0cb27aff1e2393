// Ties each track to the numbers that it drives.
#pragma once

#include "scene/path.hpp"

namespace diorama {

struct BoundTrack {
    const Track* track = nullptr;
    std::span<double> value;
    int object = -1; ///< The id of the object that it moves, if it moves one.
    bool isAngle = false;
};

/// The result points into the scene, and lists the tracks that move no object first and the rest by object.
/// Widens each track's values to fit its target, so that a second call finds nothing to change.
std::vector<BoundTrack> bindTracks(Scene& scene, Diagnostics& diagnostics);

} // namespace diorama
