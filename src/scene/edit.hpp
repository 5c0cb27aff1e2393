// Writing values back into a scene file without disturbing anything else in it.
#pragma once

#include "scene/values.hpp"

#include <optional>
#include <span>

namespace diorama {

struct Edit {
    std::string path;
    Numbers value;
    std::optional<double> keyTime;   ///< With this, the path names a track, which gets a key at that time.
    std::optional<std::string> word; ///< In place of the numbers.
};

/// A value as it would be written in a file, or after --set.
std::string spellValue(const Numbers& value);
std::string spellValue(const Edit& edit);

/// The text with each value replaced, or added where the file lacks it. Comments, order and layout stay.
/// Throws InputError if the text has no place for a path.
std::string applyEdits(const SourceFile& source, std::span<const Edit> edits);

/// Edits the file that `source` was read from, atomically and in its own encoding.
/// Throws InputError if the file has changed since, and MachineError if it cannot be written.
void saveEdits(const SourceFile& source, std::span<const Edit> edits);

} // namespace diorama
