// The answer to "why is my picture empty?"
#pragma once

#include "frame/animator.hpp"

namespace diorama {

/// Warns of each object that cannot be seen at the requested time or at any other, with the reason, and of
/// each formula that gave no finite value meanwhile. Overwrites the animator's frame.
void explainUnseen(Animator& animator, const FrameRequest& request, Diagnostics& diagnostics);

} // namespace diorama
