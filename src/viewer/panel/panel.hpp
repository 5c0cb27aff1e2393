// What is drawn beside and over the picture. Each function describes its part to ImGui for one frame.
#pragma once

#include "viewer/workspace.hpp"

namespace diorama {

// notices.cpp

/// All of it. `status` is a line for the picture's bottom left corner.
void showOverlay(Workspace& workspace, const std::string& status);

// The rest need the workspace to have a frame.

// side_panel.cpp
void showSidePanel(Workspace& workspace);

// timeline.cpp
void showTimeline(Workspace& workspace);

// uniform_widgets.cpp
void showUniformWidgets(Workspace& workspace);

/// The range in a comment such as "// [0, 10]" at the end of a line of GLSL.
std::optional<Vec2> rangeInComment(std::string_view line);

// scene_widgets.cpp
void showLensWidgets(Workspace& workspace);
void showLightWidgets(Workspace& workspace);

/// Its transform, and its material if that is built in.
const Object*
objectWithChoices(const Workspace& workspace); ///< The selected one if it has any, else the first, else null.
void showModelChoices(Workspace& workspace, const Object& object);
void showObjectWidgets(Workspace& workspace, const Object& object);

/// The path of each material: by its name, or through the object that it is written in.
std::vector<std::string> materialPaths(const Scene& scene);

// pass_list.cpp
void showPassList(Workspace& workspace);

// magnifier.cpp
void showMagnifier(const Workspace& workspace);

// source_view.cpp
void showSourceView(Workspace& workspace);

// matrices.cpp
void showMatrices(const Frame& frame, const PlacedObject& placed);

} // namespace diorama
