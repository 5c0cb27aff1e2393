// How loud a sound is at each moment, as a whole and in three bands.
#pragma once

#include "base/math.hpp"
#include "base/sound.hpp"

#include <vector>

namespace diorama {

struct Loudness {
    static constexpr int perSecond = 100;

    /// The whole, the bass, the middle and the treble. Each is 1 where it is at its loudest.
    std::vector<glm::vec4> levels;
    double duration = 0;

    /// The sound loops, and before it starts there is silence.
    Vec4 at(double time) const;
};

/// Throws MachineError.
Loudness measureLoudness(Sound& sound, double duration);

} // namespace diorama
