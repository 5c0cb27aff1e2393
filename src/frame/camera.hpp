// What the camera chooses for itself: where to stand, and its clip planes.
#pragma once

#include "assets/lines.hpp"
#include "frame/frame.hpp"

namespace diorama {

struct Framing {
    Box bounds;
    Vec3 target{0};
    Vec3 up{0, 1, 0};
    std::optional<Vec3>
        from; ///< The side to look from. Default: three-quarter, or square on to a flat scene.
    double aspect = 1;
    bool allRound = false; ///< Leave room for a turntable.
};

/// The nearest viewpoint from which the whole box is in the picture, with a margin.
Viewpoint frameBox(const Framing& framing, const Projection& projection);

/// The viewpoint after going round its target, so that the scene seems to turn anticlockwise from above.
Viewpoint orbited(Viewpoint viewpoint, double degrees);

/// Clip planes that the projection omits are fitted around the items.
View makeView(const Viewpoint& viewpoint, const Projection& projection, double aspect,
              std::span<const Item> items);

/// The path of the named camera that the frame is seen through, or else `otherwise`: "camera" or
/// "projection".
std::string pathOfCamera(const Frame& frame, std::string_view otherwise);

/// The two ends of each line that draws its view volume, in its own space.
std::array<Vec3, 2 * frustumLines> edgesOfFrustum(const View& view);

/// One of a cube map's six, which is mirrored because cube maps are left-handed. Of the projection only
/// the clip planes count.
View cubeFaceView(const Vec3& eye, int face, const Projection& projection, std::span<const Item> items);

} // namespace diorama
