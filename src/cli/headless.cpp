#include "cli/headless.hpp"

#include "cli/progress_bar.hpp"

#include <functional>

namespace diorama {

int drawOneFrame(const Arguments& arguments, Animator& animator, const Timing& timing, double time,
                 const std::function<void(const Frame&, const Drawn&)>& take) {
    const HeadlessDevice headless(arguments);
    StagePreparer preparer(headless.device, DiskCache::forUser());
    Diagnostics problems;
    const auto resident = preparer.prepare(animator.sharedStage(), false, problems);
    printDiagnostics(problems);
    if (!resident)
        return exitBadInput;
    Renderer renderer(headless.device);
    ProgressBar progress;
    Exporter exporter(timing, animator, resident, renderer, std::ref(progress));
    const Drawn drawn = exporter.drawAt(time);
    take(exporter.frame(), drawn);
    return exitDone;
}

} // namespace diorama
