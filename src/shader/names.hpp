// How a name in a shader is matched with what it should be given.
#pragma once

#include "scene/scene.hpp"

namespace diorama {

/// In lower case and without underscores: as it is, then without each usual prefix that it has.
std::vector<std::string> spellingsOf(std::string_view name);

/// Whether the names are the same but for case, underscores and a usual prefix.
bool namesMatch(std::string_view a, std::string_view b);

/// What a vertex input or a varying is, going by its name.
std::optional<Attribute> attributeNamed(std::string_view name);

/// Whether it is about a skeleton.
bool namesBones(std::string_view name);

} // namespace diorama
