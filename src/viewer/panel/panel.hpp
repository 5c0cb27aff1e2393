// What is drawn over the picture. Each function describes its part to ImGui for one frame.
#pragma once

#include "viewer/workspace.hpp"

namespace diorama {

// panel.cpp. This, the timeline and the uniforms need the workspace to have a frame.
void showSidePanel(Workspace& workspace, float top, float bottom);

// timeline.cpp

/// Along the bottom edge. Returns its height.
float showTimeline(Workspace& workspace);

// uniform_widgets.cpp
void showUniformWidgets(Workspace& workspace);

/// The range in a comment such as "// [0, 10]" at the end of a line of GLSL.
std::optional<Vec2> rangeInComment(std::string_view line);

// notices.cpp

/// Along the top edge. Returns its height.
float showDiagnostics(const Diagnostics& diagnostics, bool withWarnings);

/// A line of text in the bottom left corner, above `bottom`.
void showStatus(const std::string& text, float bottom);

void showHelp();

/// A window with no frame, which stays where it is put. A side of 0 fits its contents.
bool beginPane(const char* name, const Vec2& position, const Vec2& pivot, const Vec2& size, bool takesInput);

} // namespace diorama
