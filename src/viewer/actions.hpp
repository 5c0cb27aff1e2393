// Turns what a key or a button has asked for into commands and questions.
#pragma once

#include "viewer/ui.hpp"
#include "viewer/window.hpp"

namespace diorama {

void perform(const Intent& intent, Ui& ui, Window& window);

} // namespace diorama
