// What a scene file must say for its camera to have a given view at a given time.
#pragma once

#include "frame/animator.hpp"
#include "scene/edit.hpp"

namespace diorama {

/// Numbers that keys drive get a key. From those that a rate or a wave adds to, that share is taken off.
/// The animator's last frame must have been for `time`.
std::vector<Edit> editsForView(const Viewpoint& view, const Animator& animator, double time);

} // namespace diorama
