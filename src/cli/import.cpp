#include "base/pending_file.hpp"
#include "cli/commands.hpp"

#include <fmt/format.h>

namespace diorama {

int importCommand(const Arguments& a) {
    LoadLog log;
    const Imported imported = importScene(a.file, a.import, log.files, log.diagnostics);
    if (!imported.scene->generated())
        throw UsageError(fmt::format("\"{}\" is a scene already; open it as it is", a.file.string()));
    log.diagnostics.placeAt(wholeFile(a.file));
    printDiagnostics(log.diagnostics);

    std::map<fs::path, std::string> files{{a.import.folder / "scene.json", imported.scene->text()}};
    for (const auto& [path, tab] : imported.tabs)
        files[path] = tab->text();
    writeNewFiles(a.import.folder, files);
    fmt::print("Wrote {} files. Open them with:\n  diorama {}\n", files.size(),
               printable((a.import.folder / "scene.json").string()));
    return exitDone;
}

} // namespace diorama
