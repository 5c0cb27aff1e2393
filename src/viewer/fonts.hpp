// The overlay's typefaces: DejaVu, and for other scripts whatever the system has, loaded when first needed.
#pragma once

#include <string>
#include <string_view>

namespace diorama {

/// The user's text as it can be shown. A character that no font has becomes an escape such as \u4e2d.
std::string legible(std::string_view text);

/// Whether legible() has met characters that loadFonts() has yet to load.
bool fontsLackCharacters();

/// Replaces ImGui's fonts. Only between frames, and while there is no ImGuiRenderer.
void loadFonts(double scale, double pixelsPerPoint);

/// For code and columns of numbers. Pop it with ImGui::PopFont.
void pushMonospaceFont();

} // namespace diorama
