// The window, from opening to closing. The way in to this folder.
#pragma once

#include "load/loader.hpp"
#include "render/render_context.hpp"

namespace diorama {

struct ViewerOptions {
    LoadRequest load;
    DeviceChoice device;
    double time = 0;
    bool paused = false;
    std::optional<double> duration;
    bool showPanel = true;
    bool fullscreen = false;
    bool poll = false;
    std::optional<double> uiScale;
    std::optional<Size> size; ///< For opening on a scene that cannot be read.
};

/// The status says what was wrong, if anything, when the window closed. If the device or the loader will
/// not stop then, it ends the process with that status instead of returning.
ExitStatus runViewer(ViewerOptions options);

} // namespace diorama
