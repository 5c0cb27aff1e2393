// --headless: a workspace with no window, worked from standard input.
#pragma once

#include "workspace/workspace.hpp"

namespace diorama {

/// It ends with its input, and gives the status that the window would.
ExitStatus runHeadless(const WorkspaceOptions& options);

} // namespace diorama
