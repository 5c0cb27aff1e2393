// Follows a path through the JSON itself, for --set and for saving values back.
#pragma once

#include "scene/json.hpp"

namespace diorama {

struct JsonPlace {
    Json* reached = nullptr; ///< The deepest value on the path that the file has.
    std::string_view rest;   ///< The part of the path that it lacks.
};

JsonPlace followPath(Json& root, std::string_view path);

/// What a path may call the members of an object, or the entries of a list.
std::vector<std::string> entryNames(Json& parent);

/// The keys to create, outermost first, for the part of a path that a file lacks.
std::vector<std::string> missingKeys(const JsonPlace& place);

/// Whether the path goes on into an object, a light, a model or the like that is not there. Setting a key of
/// such an entry is a misspelling far more often than a new entry.
bool namesMissingEntry(const JsonPlace& place);

} // namespace diorama
