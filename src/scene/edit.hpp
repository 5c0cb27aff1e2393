// Writing values back into a scene file without disturbing anything else in it.
#pragma once

#include "scene/values.hpp"

#include <optional>
#include <span>
#include <variant>

namespace diorama {

/// Keys that are nearer than this many seconds are at the same time.
inline constexpr double sameKeyTime = 0.001;

struct Edit {
    /// Any value, as it is to be written.
    struct Text {
        std::string json;
    };
    /// The path names a track. A key that is already at this time is replaced.
    struct Key {
        double time = 0;
        Numbers value;
    };
    /// The path names a list, which may be missing.
    struct Append {
        std::string json;
    };
    /// The path names a member of an object.
    struct Remove {};

    std::string path;
    std::variant<Numbers, Text, Key, Append, Remove> change;
};

/// A value as it would be written in a file, or after --set.
std::string spellValue(const Numbers& value);
std::string spellKey(const Edit::Key& key);

/// The source with each value replaced, or added where it is missing. Comments, order, layout and encoding
/// stay. Throws InputError if the text has no place for a path.
Source applyEdits(const Source& source, std::span<const Edit> edits);

/// Writes `edited` over the file that `original` was read from, whole or not at all.
/// Throws InputError if the file has changed since, and MachineError if it cannot be written.
void saveOver(const SourceFile& original, const SourceFile& edited);

} // namespace diorama
