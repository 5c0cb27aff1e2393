#include "cli/commands.hpp"
#include "remote/control.hpp"
#include "remote/headless.hpp"
#include "viewer/viewer.hpp"

namespace diorama {

int viewCommand(const Arguments& a) {
    const WorkspaceOptions workspace{a.loadRequest(a.file), a.device, a.time.value_or(0),
                                     a.paused || a.headless, a.poll};
    if (a.headless)
        return runHeadless(workspace);
    ViewerOptions options{workspace, a.duration, !a.noUi, a.fullscreen, a.uiScale, a.size};
    if (a.control)
        options.makeClient = [](std::function<void()> wake) {
            return std::make_unique<Control>(std::move(wake));
        };
    return runViewer(options);
}

} // namespace diorama
