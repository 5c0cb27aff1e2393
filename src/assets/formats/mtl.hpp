// The materials of an OBJ file.

#pragma once

#include "assets/import.hpp"

#include <map>

namespace diorama {

/// Adds the materials in `text` to the model, and their numbers to `names`, by the bytes of each name.
void readMtl(const Import& import, std::string_view text, Model& model, std::map<std::string, int>& names);

} // namespace diorama
