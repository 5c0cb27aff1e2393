// What a surface is wanted for.
#pragma once

#include "assets/model.hpp"
#include "stage/graph.hpp"

namespace diorama {

/// What about a mesh decides its surface.
struct MeshTraits {
    Primitive primitive = Primitive::triangles;
    bool normals = true;
    bool tangents = false;
    bool colors = false;
    bool linearColors = false;
    bool fillsPicture = false;
    Primitive bestPrimitive = Primitive::triangles; ///< For built-in shading.

    auto operator<=>(const MeshTraits&) const = default;
};

MeshTraits traitsOf(const Mesh& mesh, bool fillsPicture);

struct SurfaceRequest {
    MeshTraits mesh;
    MaterialId material; ///< The scene's. Built-in shading with both changes only the keys that this gives.
    const Model* model = nullptr; ///< Null unless `modelMaterial` is set.
    int modelMaterial = -1;
    const fs::path* modelPath = nullptr;
    ToneMapping toneMapping = ToneMapping::neutral;
    bool prefersUnlit = false; ///< It is unlit unless its material says otherwise.
    bool fades = false;
    bool depthOnly = false;
    bool onlyChecked = false; ///< No object has the material, so it is not known what model it is meant for.
    bool isCrowd = false;     ///< So many parts have it that they had better share draws.
    std::optional<ImageId> backdrop; ///< What glass looks through.

    auto operator<=>(const SurfaceRequest&) const = default;
};

} // namespace diorama
