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

    writeNewFiles(a.file, files);
    fmt::print("Wrote {} files. Open the scene, then edit and save any of them:\n  diorama {}\n",
               files.size(), printable((a.file / "scene.json").string()));
    return exitDone;
}

} // namespace diorama
