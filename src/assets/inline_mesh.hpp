// A mesh that is written out in the scene file.
#pragma once

#include "assets/mesh.hpp"

namespace diorama {

/// Whether the lists fit each other and the topology.
bool checkInlineMesh(const ModelSource& source, Diagnostics& diagnostics);

/// The source must have passed the check.
Mesh makeInlineMesh(const ModelSource& source);

/// For a model that is only a number of vertices.
Mesh makeBareMesh(const ModelSource& source);

} // namespace diorama
