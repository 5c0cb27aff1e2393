// The directions in which a mesh's UVs run.

#pragma once

#include "assets/mesh.hpp"

namespace diorama {

/// Whether it has them, or generateTangents() will give it some.
bool canHaveTangents(const Mesh& mesh);

/// By MikkTSpace's rules, which normal maps are baked for: faces count by their angles, and a vertex is split
/// where the UVs mirror. It needs normals, and leaves tangents that are there.
void generateTangents(Mesh& mesh);

void computeBitangents(Vertices& vertices);

} // namespace diorama
