// What is drawn beside and over the picture. Each function describes its part to ImGui for one frame.
#pragma once

#include "viewer/ui.hpp"

namespace diorama {

// notices.cpp

/// All of it. `status` is a line for the picture's bottom left corner.
void showOverlay(Ui& ui, const std::string& status);

// The rest need the workspace to have a frame.

// side_panel.cpp
void showSidePanel(Ui& ui);

// timeline.cpp
void showTimeline(Ui& ui);

// uniform_widgets.cpp
void showUniformWidgets(Ui& ui);

/// The range in a comment such as "// [0, 10]" at the end of a line of GLSL.
std::optional<Vec2> rangeInComment(std::string_view line);

// scene_widgets.cpp
/// `owner` is the path that comes before each one's name.
void showParameterWidgets(Ui& ui, const SceneFile& file, const std::string& owner);
void showLensWidgets(Ui& ui);
void showLightWidgets(Ui& ui);

/// Its transform, and its material if that is built in.
const Object* objectWithChoices(const Ui& ui); ///< The selected one if it has any, else the first, else null.
void showModelChoices(Ui& ui, const Object& object);
void showObjectWidgets(Ui& ui, const Object& object);

/// The path of each material: by its name, or through the object that it is written in.
std::vector<std::string> materialPaths(const Scene& scene);

// pass_list.cpp
void showPassList(Ui& ui);

// magnifier.cpp
void showMagnifier(const Ui& ui);

// source_view.cpp
void showSourceView(Ui& ui);

// matrices.cpp
void showMatrices(const Frame& frame, const PlacedObject& placed);

} // namespace diorama
