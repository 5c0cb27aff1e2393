// Whatever file is opened, as the text of an ordinary scene. Nothing after this knows where a scene came
// from.
#pragma once

#include "base/files.hpp"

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
    /// The starts of paths that --set may use for a bare shader, and what they have become.
    std::vector<std::pair<std::string, std::string>> aliases;

    std::vector<std::string> translated(std::vector<std::string> settings) const;
};

/// An empty path gives the spinning cube. Throws InputError.
Imported importScene(const fs::path& file, const ImportOptions& options, FileSet& files,
                     Diagnostics& diagnostics);

} // namespace diorama
