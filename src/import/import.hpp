// Whatever file is opened, as the text of an ordinary scene. Nothing after this knows where a scene came
// from.
#pragma once

#include "scene/scene.hpp"

namespace diorama {

struct ImportOptions {
    std::vector<fs::path> companions; ///< The command line's other files.
    fs::path mediaFolder;
    fs::path folder; ///< Where the scene is going to be written, if it is.

    bool operator==(const ImportOptions&) const = default;
};

struct Imported {
    Source scene;
    Tabs tabs;
    PathAliases aliases;
};

/// An empty path gives the spinning cube. Throws InputError.
Imported importScene(const fs::path& file, const ImportOptions& options, FileSet& files,
                     Diagnostics& diagnostics);

} // namespace diorama
