// Hashes that say whether work has to be done again, made from all that the work reads. An asset counts by
// its address, so keep the stage alive for as long as its fingerprints are compared.
#pragma once

#include "frame/animator.hpp"

namespace diorama {

/// Equal for passes, of any two stages, that turn the same images and buffers into the same result.
Hash fingerprintOf(const Frame& frame, const Pass& pass);

/// Equal where one stage can go on from the state that another has left: the same images and buffers hold it,
/// and frame 0 puts the same into them. `request` is that of the frame that is wanted.
Hash stateFingerprint(Animator& animator, FrameRequest request);

} // namespace diorama
