// A scene's audio, from its file or from its shader.
#pragma once

#include "stage/stage.hpp"

namespace diorama {

/// It loops, and is silent before time 0. Null if the scene has none. A sound shader gets a device of its
/// own, by that name. Throws MachineError or InputError.
std::unique_ptr<Sound> openSoundtrack(const Stage& stage, const std::string& device, bool validate);

} // namespace diorama
