#include "cli/commands.hpp"
#include "frame/visibility.hpp"
#include "remote/json_output.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace diorama {

int checkCommand(const Arguments& a) {
    Loader loader(DiskCache::forUser());
    OutputJson all = OutputJson::array();
    bool failed = false;
    for (const fs::path& file : a.files) {
        LoadResult loaded = loader.load(a.loadRequest(file));
        if (loaded.stage) {
            Animator animator(loaded.stage);
            explainUnseen(animator, {.size = loaded.stage->scene.window.pictureSize()}, loaded.diagnostics);
        }
        const std::vector<Diagnostic>& found = loaded.diagnostics.all();
        failed = failed || loaded.diagnostics.hasErrors() || (a.strict && !found.empty());
        if (a.json) {
            std::ranges::copy(toJson(loaded.diagnostics), std::back_inserter(all));
            continue;
        }
        printDiagnostics(loaded.diagnostics);
        const auto tally = [&](Severity severity) {
            const auto count = std::ranges::count(found, severity, &Diagnostic::severity);
            return fmt::format("{} {}{}", count, nameOf(severity), count == 1 ? "" : "s");
        };
        fmt::print("{}: {}\n", printable(file.string()),
                   found.empty() ? "ok" : tally(Severity::error) + ", " + tally(Severity::warning));
        std::fflush(stdout);
    }
    if (a.json)
        printJson({{"diagnostics", all}});
    return failed ? exitBadInput : exitDone;
}

} // namespace diorama
