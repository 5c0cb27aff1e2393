// Reading a model file of any format.
#pragma once

#include "assets/import.hpp"

namespace diorama {

/// Every index in the result is in range and every position finite. Only local files are ever opened.
/// Throws InputError.
Model loadModelFile(const fs::path& path, FileSet& files, Diagnostics& diagnostics);

/// The same, with the file's bytes already read.
Model importModel(const Import& import, std::string_view bytes);

} // namespace diorama
