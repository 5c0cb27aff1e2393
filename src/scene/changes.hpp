// What differs between two texts of a scene, as values by their paths, and making the same changes to a
// third. This is how unsaved edits, and their undoing, outlast a save in an editor.
#pragma once

#include "base/source.hpp"

#include <optional>
#include <span>
#include <vector>

namespace diorama {

/// The values are as plainJson() gives them. A value that is missing is "null".
struct Change {
    std::string path;
    std::string before;
    std::string after;
    std::optional<std::string> written; ///< The new value as the text has it, if the text has it.

    std::string asSetting() const { return path + '=' + after; }
};

/// Throws InputError if either text is not JSON.
std::vector<Change> changesBetween(const SourceFile& before, const SourceFile& after);

struct Merged {
    Source text;
    std::vector<Change> dropped; ///< The other text had changed those values too, and it has the last word.
};

/// Makes in `other` the changes that lead from `before` to `after`. Throws InputError if a text is not JSON.
Merged mergeChanges(const Source& before, const Source& after, const Source& other);

} // namespace diorama
