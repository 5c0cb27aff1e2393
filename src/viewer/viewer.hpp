// The window, from opening to closing. The way in to this folder.
#pragma once

#include "workspace/workspace.hpp"

namespace diorama {

struct ViewerOptions {
    WorkspaceOptions workspace;
    std::optional<double> duration;
    bool showPanel = true;
    bool fullscreen = false;
    std::optional<double> uiScale;
    std::optional<Size> size; ///< For opening on a scene that cannot be read.

    /// Makes a client, if one is wanted, given a way to wake the window.
    std::function<std::unique_ptr<WorkspaceClient>(std::function<void()> wake)> makeClient;
};

/// The status says what was wrong, if anything, when the window closed. If the device or the loader will
/// not stop then, it ends the process with that status instead of returning.
ExitStatus runViewer(const ViewerOptions& options);

} // namespace diorama
