// glTF's materials.
#pragma once

#include "assets/gltf/file.hpp"

namespace diorama {

ModelMaterial readMaterial(const GltfFile& file, const tinygltf::Material& material, std::string_view part);

} // namespace diorama
