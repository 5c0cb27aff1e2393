// A mesh's indices in the groups that a geometry shader, a tessellation shader or built-in shading takes.
#pragma once

#include "assets/mesh.hpp"

namespace diorama {

/// For patches of four, pairs of triangles that share an edge become quads, anticlockwise; any other patch is
/// the next `patch` indices. For adjacency, an edge with no neighbour gets a vertex of its own primitive.
Mesh regroup(Mesh mesh, Primitive primitive, int patch);

} // namespace diorama
