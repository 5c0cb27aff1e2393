// Decides which mesh attribute each vertex input of a program gets.
#pragma once

#include "stage/surface.hpp"

namespace diorama {

/// Fills surface.inputs. `material` is null for a built-in shader.
void bindInputs(Surface& surface, const Material* material, Diagnostics& diagnostics);

} // namespace diorama
