// The materials of the formats that Assimp reads.

#pragma once

#include "assets/import.hpp"

#include <assimp/scene.h>

namespace diorama {

/// Its images are added to the model.
ModelMaterial readAssimpMaterial(const Import& import, const aiScene& scene, const aiMaterial& source,
                                 Model& model);

} // namespace diorama
