#include "assets/formats/classic.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace diorama {

void applyPhong(const Phong& phong, ModelMaterial& material) {
    // Exporters disagree on whether 0 means opaque or clear, and nobody models what cannot be seen.
    material.color = Vec4(material.hasMap(MapKind::color) ? Vec3(1) : srgbToLinear(phong.diffuse),
                          phong.opacity > 0 ? std::min(phong.opacity, 1.0) : 1);
    material.emissive = material.hasMap(MapKind::emissive) ? Vec3(1) : srgbToLinear(phong.glow);
    material.roughness = material.hasMap(MapKind::roughness)
                             ? 1
                             : std::clamp(std::pow(2 / (std::max(phong.shininess, 0.0) + 2), 0.25), 0.2, 0.8);
    material.metallic = material.hasMap(MapKind::metallic) ? 1 : 0;
    if (material.color.a < 1)
        material.alphaMode = AlphaMode::blend;
}

TextureMap& addMap(const Import& import, Model& model, ModelMaterial& material, MapKind kind,
                   ModelImage image) {
    using enum ModelImage::Reading;
    TextureMap& map = material.map(kind);
    if (kind != MapKind::color && !image.path.empty() &&
        !import.files.exists(image.path)) { // A placeholder would only spoil it.
        import.diagnostics.warning(Code::missingTexture, wholeFile(import.path),
                                   fmt::format("cannot find \"{}\", so that map is left out", image.path),
                                   "put it beside the model, or correct its path");
        return map;
    }
    if (kind == MapKind::opacity) {
        material.alphaMode = AlphaMode::mask;
        const int color = material.map(MapKind::color).image;
        if (color >= 0 && model.images[color].path == image.path && model.images[color].bytes == image.bytes)
            return map; // The colour's own alpha is meant.
    }
    image.reading = kind == MapKind::opacity ? mask : kind == MapKind::normal ? bump : upright;
    map.image = static_cast<int>(model.images.size());
    model.images.push_back(std::move(image));
    return map;
}

Mat3 uvTransformFromBelow(const Vec2& scale, const Vec2& offset) {
    return {{scale.x, 0, 0}, {0, scale.y, 0}, {offset.x, 1 - scale.y - offset.y, 1}};
}

Part addClassicMesh(const Import& import, Model& model, Mesh mesh, int material) {
    Part part{0, static_cast<int>(model.meshes.size()), material};
    if (!mesh.colors.empty()) { // They stand in for the material's.
        ModelMaterial white = model.materials.at(material);
        white.color = Vec4(1, 1, 1, white.color.a);
        part.material = static_cast<int>(model.materials.size());
        model.materials.push_back(white);
        model.nameMaterial(material < std::ssize(model.materialNames) ? model.materialNames[material] : "");
    }
    import.checkMesh(mesh, fmt::format("mesh {}", part.mesh));
    if (mesh.triangleCount() > 0 && mesh.vertices.normals.empty())
        generateCreasedNormals(mesh);
    finishMesh(mesh);
    model.meshes.push_back(std::move(mesh));
    return part;
}

void normalizeColors(std::span<glm::vec4> colors) {
    float most = 0;
    bool areWhole = true;
    std::size_t bright = 0;
    for (const glm::vec4& color : colors) {
        const float peak = std::max({color.r, color.g, color.b});
        most = std::max(most, peak);
        areWhole = areWhole && (peak == std::trunc(peak) || color.a == 0);
        bright += peak >= 2 ? 1 : 0;
    }
    const float full = most < 2 || (!areWhole && bright <= colors.size() / 2) ? 1.0F
                       : most < 256                                           ? 255.0F
                                                                              : 65535.0F;
    for (glm::vec4& color : colors)
        color = {glm::vec3(color) / full, color.a > 1 ? color.a / std::max(full, 255.0F) : color.a};
}

} // namespace diorama
