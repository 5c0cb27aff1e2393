// Reading a model file of any format.
#pragma once

#include "assets/model.hpp"
#include "base/files.hpp"

namespace diorama {

/// Every index in the result is in range and every position finite. Only local files are ever opened.
/// Throws InputError.
Model loadModelFile(const fs::path& path, FileSet& files, Diagnostics& diagnostics);

} // namespace diorama
