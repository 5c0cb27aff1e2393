// --set PATH=VALUE. A value is spliced into the JSON, so that it is read and checked like any other.
#pragma once

#include "scene/scene.hpp"

#include <span>

namespace diorama {

/// A setting of one component, such as scale.x. It waits until the vector has been read or defaulted.
struct Setting {
    std::string path;
    Json value;
};

/// Returns the settings that are left for setComponents.
std::vector<Setting> spliceSettings(Document& document, std::span<const std::string> settings,
                                    Diagnostics& diagnostics);

void setComponents(Scene& scene, std::span<const Setting> settings, Diagnostics& diagnostics);

} // namespace diorama
