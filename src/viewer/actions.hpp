// Does what a key or a button has asked for.
#pragma once

#include "assets/image.hpp"
#include "viewer/window.hpp"
#include "viewer/workspace.hpp"

namespace diorama {

/// `picture` is the one that is showing. Returns whether the window should close.
bool perform(Action action, Workspace& workspace, Window& window, const Image& picture);

} // namespace diorama
