// What a scene file must say for its camera to have a given view at a given time.
#pragma once

#include "frame/animator.hpp"
#include "scene/edit.hpp"

namespace diorama {

struct ViewEdits {
    std::vector<Edit> edits;
    /// Empty unless they do more than move the camera, which a person should be asked first.
    std::string question;
};

/// `view` is in the world, and `request` gives the time and the picture's shape. Where the camera has keys,
/// every number that changes gets a key, and the pictures at the times of the other keys stay as they were.
ViewEdits editsForView(const Viewpoint& view, const std::shared_ptr<const Stage>& stage,
                       const FrameRequest& request);

/// Changes when the scene gives its camera another place, aim or track.
Hash cameraFingerprint(const Animator& animator);

} // namespace diorama
