// What the formats from before glTF have in common. They promise no winding, and their colours are meant as
// they look on a screen.

#pragma once

#include "assets/import.hpp"

namespace diorama {

struct Phong {
    Vec3 diffuse{0.6};
    Vec3 glow{0};
    double opacity = 1;
    double shininess = 0;
};

inline ModelMaterial plainMaterial() {
    return {.doubleSided = true};
}

/// Once the material has its maps, each of which stands in for its colour.
void applyPhong(const Phong& phong, ModelMaterial& material);

/// Gives it a map, and the model its image. Call it for the colour first.
TextureMap& addMap(const Import& import, Model& model, ModelMaterial& material, MapKind kind,
                   ModelImage image);

/// From a scale and an offset of UVs whose V runs up the image.
Mat3 uvTransformFromBelow(const Vec2& scale, const Vec2& offset);

/// Checks and finishes a mesh, and adds it to the model. Returns a part that draws it.
Part addClassicMesh(const Import& import, Model& model, Mesh mesh, int material);

/// Colours that go past 1, and are whole numbers or do so as a rule, are taken to go to 255, or to 65,535.
void normalizeColors(std::span<glm::vec4> colors);

} // namespace diorama
