// Whatever file is opened, as the text of an ordinary scene. Nothing after this knows where a scene came
// from.
#pragma once

#include "base/files.hpp"

namespace diorama {

bool isSceneFile(const fs::path& file);

/// An empty path gives the spinning cube. Throws InputError.
Source importScene(const fs::path& file, FileSet& files, Diagnostics& diagnostics);

} // namespace diorama
