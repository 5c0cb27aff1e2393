// The edits that give a value a key.
#pragma once

#include "frame/animator.hpp"
#include "scene/edit.hpp"

namespace diorama {

/// Makes the track if there is none. `value` is as after --set; without it, the key gets the value at that
/// time. Throws InputError.
std::vector<Edit> editsForKey(const std::string& path, const std::optional<std::string>& value,
                              const Animator& animator, double time);

/// Where among a track's keys a key must lie to hold at this time, in no more digits than that needs.
double writtenKeyTime(const Track& track, double time);

/// Adds the key, or replaces the one at its time. A loop that closed goes on closing.
void addKey(const Track& track, const Edit::Key& key, const Scene& scene, std::vector<Edit>& edits);

/// A new track with these keys, which runs in step with `timing`.
Edit newTrack(const std::string& target, std::span<const Edit::Key> keys, const Track& timing,
              const Scene& scene);

} // namespace diorama
