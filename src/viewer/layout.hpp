// How the window is shared between the picture, the panel and the timeline.
#pragma once

#include "base/math.hpp"

namespace diorama {

enum class PanelState : std::uint8_t {
    automatic, ///< Open, unless the window is small.
    open,
    folded, ///< Only a button that opens it, and the timeline.
    hidden,
};

/// The picture is in the top left corner. Lengths are in points.
struct Layout {
    Vec2 window{0};
    Vec2 picture{0};
    Size picturePixels;
    PanelState panel = PanelState::hidden; ///< Never automatic.
    Size thumbnailPixels;
    double pixelsPerPoint = 1;

    bool hasTimeline() const { return picture.y < window.y; }
};

/// Some rows of one of a frame's thumbnails, in the window. Lengths are in pixels.
struct Inset {
    std::size_t thumbnail = 0;
    glm::ivec2 corner{0}; ///< Of the whole of it.
    int firstRow = 0;
    int endRow = 0;
};

/// `scale` enlarges the panel, as --ui-scale does.
Layout layOut(Size windowPixels, double pixelsPerPoint, double scale, PanelState panel, bool isAnimated);

} // namespace diorama
