// The keys that name an object: "parent", "lookAt" and "attach".
#pragma once

#include "scene/scene.hpp"

namespace diorama {

/// Finds each one's object, and refuses any whose place would depend on itself.
void resolveRelations(Scene& scene, Diagnostics& diagnostics);

/// By object id, the object in whose space it lies; -1 at the top.
std::vector<int> parentsOf(const Scene& scene);

} // namespace diorama
