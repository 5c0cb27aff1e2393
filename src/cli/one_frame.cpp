#include "cli/one_frame.hpp"

#include "cli/progress_bar.hpp"

#include <functional>

namespace diorama {

int drawOneFrame(const Arguments& arguments, Animator& animator, const Timing& timing, double time,
                 const std::function<void(const Frame&, const Drawn&)>& take) {
    RenderContext context(arguments.device);
    Diagnostics problems;
    const auto resident = context.preparer().prepare(animator.sharedStage(), false, problems);
    printDiagnostics(problems);
    if (!resident)
        return exitBadInput;

    ProgressBar progress;
    Exporter exporter(timing, animator, resident, context.renderer(), std::ref(progress));
    const Drawn drawn = exporter.drawAt(time);
    take(exporter.frame(), drawn);
    return exitDone;
}

} // namespace diorama
