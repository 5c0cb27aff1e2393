// Telling files apart by their endings.
#pragma once

#include "base/files.hpp"

namespace diorama {

bool isSceneFile(const fs::path& file);

/// One that can be opened alone: a fragment shader.
bool isShaderFile(const fs::path& file);

/// The files of one command line. Any may be empty.
struct OpenedFiles {
    fs::path model;
    fs::path fragment;
    std::map<std::string, fs::path> otherStages; ///< By the material's key.
    fs::path sound;
    std::vector<fs::path> images; ///< And videos.
};

/// What is not known is taken for a model. Throws InputError.
OpenedFiles sortFiles(const fs::path& first, const std::vector<fs::path>& others);

} // namespace diorama
