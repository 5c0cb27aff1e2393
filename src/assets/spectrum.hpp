// Sound as a texture, laid out as Shadertoy's.
#pragma once

#include "assets/image.hpp"
#include "base/sound.hpp"

namespace diorama {

inline constexpr Size spectrumSize{512, 2};

/// The spectrum in the first row and the wave in the second, of the sound that leads up to this time.
/// Null is silence.
Image spectrumAt(Sound* sound, double time);

/// A beat with a bass line and a chord, for shaders whose music is not at hand.
std::unique_ptr<Sound> standInTune();

} // namespace diorama
