// What the window's probe is looking at, and what it last found.
#pragma once

#include "frame/probe.hpp"

namespace diorama {

struct Debugger {
    DebugOptions debug;              ///< What the stage should be loaded with.
    std::optional<glm::ivec2> pixel; ///< In the picture, from its top left.
    std::optional<glm::ivec2> pointer;
    bool isPinned = false;      ///< Otherwise the pixel follows the pointer.
    bool selectsObject = false; ///< With the next result.
    bool scrollsToNan = false;  ///< Once that has been shown.
    int turn = 0;               ///< Of any loop.
    Vec2 range{0, 1};

    ProbeResult result;
    std::shared_ptr<const Stage> stage; ///< That the result points into; null if there is none.

    /// The source view then lies along the top, rather than the bottom.
    bool isLow(Size picture) const { return pixel && pixel->y > picture.height * 0.6; }

    /// The one whose trace is worth showing: with nothing on the pixel, the last that ran.
    const Fragment* fragment() const {
        return !stage                  ? nullptr
               : result.shown          ? &*result.shown
               : result.others.empty() ? nullptr
                                       : &result.others.back();
    }
};

} // namespace diorama
