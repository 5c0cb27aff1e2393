// Writing values back into a scene file without disturbing anything else in it.
#pragma once

#include "scene/values.hpp"

#include <span>

namespace diorama {

struct Edit {
    std::string path;
    Numbers value;
};

/// The text with each value replaced, or added where the file lacks it. Comments, order and layout stay.
/// Throws InputError if the text has no place for a path.
std::string applyEdits(const SourceFile& source, std::span<const Edit> edits);

/// Edits the file that `source` was read from, atomically and in its own encoding.
/// Throws InputError if the file has changed since, and MachineError if it cannot be written.
void saveEdits(const SourceFile& source, std::span<const Edit> edits);

} // namespace diorama
