// A scene's text after an edit. Each function throws InputError if the edit cannot be made.
#pragma once

#include "scene/edit.hpp"
#include "scene/path.hpp"
#include "workspace/draft.hpp"

namespace diorama {

/// A setting that the edits would be hidden by, or would lie inside, is first written into the text.
SceneText withEdits(SceneText text, std::span<const Edit> edits);

/// What --set PATH=VALUE would give, written into the text. A widget's `numbers`, which the value spells,
/// keep the form that the file has for them. `loaded` is the scene as it was last read. Of the errors that
/// the scene then has, those in `known` are not held against the edit.
SceneText withSetting(SceneText text, const std::string& setting, const std::optional<Numbers>& numbers,
                      const Scene& loaded, const Diagnostics& known);

/// The first error that `known` does not have, or null.
const Diagnostic* firstNewError(const Diagnostics& found, const Diagnostics& known);

/// A colour is written in hexadecimal only where that loses nothing.
Numbers numbersToWrite(std::span<const double> numbers, const Slot& slot);

} // namespace diorama
