// --set PATH=VALUE. A value is spliced into the JSON, so that it is read and checked like any other.
#pragma once

#include "scene/scene.hpp"

#include <span>

namespace diorama {

/// A setting of one component, such as scale.x. It waits until the vector has been read or defaulted.
struct Setting {
    std::string path;
    const Json* value = nullptr; ///< The document owns it.
};

/// JSON if it parses. Otherwise numbers with commas between them are a list, and anything else is text, which
/// saves quoting twice in a shell. The result points into a source that is added to `sources`. Throws
/// InputError.
Json parseSettingValue(std::vector<Source>& sources, std::string_view path, std::string_view value);

/// Returns the settings that are left for setComponents.
std::vector<Setting> spliceSettings(Document& document, std::span<const std::string> settings,
                                    Diagnostics& diagnostics);

void setComponents(Scene& scene, std::span<const Setting> settings, Diagnostics& diagnostics);

} // namespace diorama
