// Does what a key or a button has asked for.
#pragma once

#include "viewer/window.hpp"
#include "viewer/workspace.hpp"

namespace diorama {

/// Returns whether the window should close.
bool perform(Action action, Workspace& workspace, Window& window);

} // namespace diorama
