// From a scene file's text to a Scene.
#pragma once

#include "base/files.hpp"
#include "scene/scene.hpp"

#include <span>

namespace diorama {

/// Reports every problem and returns as much of the scene as made sense.
/// `settings` are --set's PATH=VALUE strings. Without `files`, nothing is included.
Scene readScene(const Source& source, std::span<const std::string> settings, Diagnostics& diagnostics,
                FileSet* files = nullptr);

} // namespace diorama
