// The JSON Schema of scene files, for editors.
#pragma once

#include <span>
#include <string>

namespace diorama {

/// Draft 7. The shapes are passed in because they are defined in a later layer.
std::string sceneSchema(std::span<const std::string> shapeNames);

} // namespace diorama
