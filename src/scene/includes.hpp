// A scene's "include": the entries of other files, spliced into its own JSON before that is read.
#pragma once

#include "base/files.hpp"
#include "scene/scene.hpp"

namespace diorama {

/// Each entry still knows its own file. Throws InputError.
void spliceIncludes(Document& document, FileSet& files, Diagnostics& diagnostics);

/// An included model or material that nothing here names is not loaded, nor checked.
void dropUnusedIncludes(Document& document);

/// The same for every path that leads to one file.
fs::path identityOf(const fs::path& path);

/// A newer file's keys may mean something else, so nothing more is said about it. Throws InputError.
void refuseNewerVersion(const Json& root);

} // namespace diorama
