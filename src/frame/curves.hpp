// The value of a track at a time. To add a kind of track, give it a key in keys.hpp and a case here.
#pragma once

#include "scene/scene.hpp"

#include <span>

namespace diorama {

/// How far along a CSS timing curve is when `progress` of its time has passed.
double eased(const Ease& ease, double progress);

/// Where a keyed track has got to among its keys, with its delay and its loop worked in.
double keyTimeAt(const Track& track, double time);

/// `base` is the value in the file. Both spans are as wide as each of the track's values.
void evaluateTrack(const Track& track, double time, std::span<const double> base, std::span<double> value);

/// Seconds until it ends or repeats; 0 if it does neither. `isAngle` says that 360 is the same as 0.
double trackLength(const Track& track, bool isAngle);

} // namespace diorama
