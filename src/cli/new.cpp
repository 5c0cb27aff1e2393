#include "assets/shapes.hpp"
#include "base/embedded.hpp"
#include "base/pending_file.hpp"
#include "cli/commands.hpp"
#include "scene/schema.hpp"

#include <fmt/format.h>

namespace diorama {

int newCommand(const Arguments& a) {
    std::map<fs::path, std::string> files{{a.file / "scene.schema.json", sceneSchema(shapeNames())}};
    for (const EmbeddedFile& file : embeddedFiles())
        if (file.path.starts_with("assets/starter/") || file.path == "assets/crate.png")
            files[a.file / fs::path(file.path).filename()] = file.bytes;

    std::error_code error;
    for (const auto& entry : files)
        if (fs::exists(fs::symlink_status(entry.first, error)))
            throw InputError(Code::unreadableFile, wholeFile(entry.first),
                             "this file is already there, so nothing was written", "name a new folder");
    if (fs::create_directories(a.file, error); error)
        throw MachineError(
            fmt::format("cannot make the folder \"{}\": {}", a.file.string(), error.message()));

    // All are written before any appears, so that a full disk leaves no half a project.
    std::vector<std::unique_ptr<PendingFile>> pending;
    for (const auto& [path, bytes] : files)
        pending.emplace_back(std::make_unique<PendingFile>(path))->write(bytes);
    for (const std::unique_ptr<PendingFile>& file : pending)
        file->commit();
    fmt::print("Wrote {} files. Open the scene, then edit and save any of them:\n  diorama {}\n",
               files.size(), printable((a.file / "scene.json").string()));
    return exitDone;
}

} // namespace diorama
