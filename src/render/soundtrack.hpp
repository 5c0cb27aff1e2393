// A scene's audio, from its file or from its shader.
#pragma once

#include "render/render_context.hpp"

namespace diorama {

/// It loops, and is silent before time 0. Null if the scene has none. A sound shader gets a device of its
/// own. Throws MachineError or InputError.
std::unique_ptr<Sound> openSoundtrack(const Stage& stage, const DeviceChoice& device);

} // namespace diorama
