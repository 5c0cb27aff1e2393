// The other way round from path.hpp: from a part of a scene to the path that a user would write for it.
#pragma once

#include "scene/path.hpp"

namespace diorama {

/// A formula's target as a user would write it.
std::string readablePath(const Scene& scene, const FormulaSource& formula, PathResolver& paths);

/// By its name, or else by its place.
std::string pathOfPass(const Scene& scene, const PassSource& pass);

} // namespace diorama
