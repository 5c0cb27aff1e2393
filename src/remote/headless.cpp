#include "remote/headless.hpp"

#include "base/alarm.hpp"
#include "remote/control.hpp"
#include "workspace/exit_guard.hpp"

namespace diorama {

ExitStatus runHeadless(const WorkspaceOptions& options) {
    // With no device there would never be a picture, and no window to say so in.
    const gpu::Instance instance(options.device.validate);
    gpu::chooseDevice(instance.describeDevices(), options.device.name);

    Alarm alarm;
    const auto wake = [&] { alarm.ring(); };
    ExitGuard guard(wake);
    Workspace workspace(options, {.secondsPerFrame = 1 / Playback::rate}, Loader(DiskCache::forUser()), wake);
    Control control(wake);
    while (!guard.isCountingDown()) {
        const std::vector<Event> events = workspace.update();
        std::ranges::for_each(events, printEvent);
        control.update(workspace, events);
        guard.setStatus(workspace.status());
        if (control.isDone() || findEvent<event::Quit>(events))
            break;
        alarm.wait(workspace.nextUpdate());
    }
    printEvent(event::EditsDropped{workspace.unsavedEdits()});
    guard.startCountdown();
    return workspace.status();
}

} // namespace diorama
