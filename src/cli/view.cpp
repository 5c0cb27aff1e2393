#include "cli/commands.hpp"
#include "viewer/viewer.hpp"

namespace diorama {

int viewCommand(const Arguments& a) {
    return runViewer({.load = a.loadRequest(a.file),
                      .device = a.device,

                      .time = a.time.value_or(0),
                      .paused = a.paused,
                      .duration = a.duration,
                      .showPanel = !a.noUi,
                      .fullscreen = a.fullscreen,
                      .poll = a.poll,
                      .uiScale = a.uiScale,
                      .size = a.size});
}

} // namespace diorama
