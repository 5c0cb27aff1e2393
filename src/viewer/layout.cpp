#include "viewer/layout.hpp"

#include <algorithm>

namespace diorama {

Layout layOut(Size windowPixels, double pixelsPerPoint, double scale, PanelState panel, bool isAnimated) {
    const double panelWidth = 300 * scale;
    const double timelineHeight = 38 * scale;
    const Vec2 window = Vec2(windowPixels.width, windowPixels.height) / pixelsPerPoint;
    if (panel == PanelState::automatic)
        panel = window.x >= 2.5 * panelWidth ? PanelState::open : PanelState::folded;

    const Vec2 taken(panel == PanelState::open ? std::min(panelWidth, window.x * 0.7) : 0,
                     panel != PanelState::hidden && isAnimated ? timelineHeight : 0);
    const Vec2 pixels = glm::max(glm::round((window - taken) * pixelsPerPoint), 1.0);
    const glm::ivec2 thumbnail(Vec2(80, 45) * scale * pixelsPerPoint);
    return {window, pixels / pixelsPerPoint,    {static_cast<int>(pixels.x), static_cast<int>(pixels.y)},
            panel,  {thumbnail.x, thumbnail.y}, pixelsPerPoint};
}

} // namespace diorama
