// glTF's materials.
#pragma once

#include "assets/gltf/mesh.hpp"

namespace diorama {

struct GltfMaterial {
    ModelMaterial material;
    UvChoice uvs;
};

GltfMaterial readMaterial(const GltfFile& file, const tinygltf::Material& material, std::string_view part);

} // namespace diorama
