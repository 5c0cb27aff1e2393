// Moving the camera by hand. Distances are in heights of the picture: +x is right and +y is down.
#pragma once

#include "frame/frame.hpp"

namespace diorama {

/// Turns the scene as if it were being dragged, and stops just short of the poles.
Viewpoint orbitBy(Viewpoint viewpoint, const Vec2& drag);

/// What lies at the target's distance stays under the pointer.
Viewpoint panBy(Viewpoint viewpoint, const Projection& projection, const Vec2& drag);

/// Positive steps move in.
Viewpoint zoomBy(Viewpoint viewpoint, double steps);

} // namespace diorama
