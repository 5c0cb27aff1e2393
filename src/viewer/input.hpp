// Keys and the mouse.
#pragma once

#include "viewer/ui.hpp"
#include "viewer/window.hpp"

namespace diorama {

struct Shortcut {
    SDL_Keycode key;
    bool withControl;
    Intent intent;
    std::string_view label; ///< Empty for a second key that the help leaves out.
    std::string_view help;
};

std::span<const Shortcut> shortcuts();

/// Where the layout has no key for a Latin letter, the key that has it on a US keyboard stands for it.
void useLatinLetters(SDL_Event& event);

/// For events that the panel has not claimed.
void handleInput(const SDL_Event& event, const Window& window, Ui& ui);

} // namespace diorama
