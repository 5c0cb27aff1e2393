// Drawing one frame, for the commands that look into it.
#pragma once

#include "cli/commands.hpp"
#include "export/schedule.hpp"

#include <functional>

namespace diorama {

/// Draws the frame at that time, after any that it depends on, and hands it to `take`. Returns an exit
/// status.
int drawOneFrame(const Arguments& arguments, Animator& animator, const Timing& timing, double time,
                 const std::function<void(const Frame&, const Drawn&)>& take);

} // namespace diorama
