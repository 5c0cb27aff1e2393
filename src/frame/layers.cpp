#include "frame/layers.hpp"

namespace diorama {

Layers layersOf(const Scene& scene, const Surface& surface) {
    Layers layers = surface.factors.layers;
    if (!surface.material)
        return layers;
    const Material& material = scene.material(surface.material);
    const auto take = [](double& value, double own, double usual) { value = own == usual ? value : own; };
    take(layers.transmission, material.transmission, 0);
    take(layers.thickness, material.thickness, 0);
    take(layers.ior, material.ior, Layers().ior);
    take(layers.clearcoat, material.clearcoat, 0);
    take(layers.clearcoatRoughness, material.clearcoatRoughness, 0);
    if (material.sheen > 0) {
        layers.sheenColor = srgbToLinear(Vec3(material.sheenColor.rgba)) * material.sheen;
        layers.sheenRoughness = 0.5;
    }
    return layers;
}

std::array<Mat4, 2> packedLayers(const Layers& l) {
    const auto share = [](auto value) { return glm::clamp(value, 0.0, 1.0); };
    return {Mat4(Vec4(glm::max(l.specularColor, 0.0), share(l.specular)),
                 Vec4(l.ior == 0 ? 1e6 : std::max(l.ior, 1.0), share(l.transmission),
                      std::max(l.thickness, 0.0), l.dispersion),
                 Vec4(l.absorption, share(l.anisotropy)),
                 Vec4(share(l.clearcoat), share(l.clearcoatRoughness), l.clearcoatNormalScale, 0)),
            Mat4(Vec4(share(l.sheenColor), share(l.sheenRoughness)),
                 Vec4(share(l.iridescence), std::max(l.iridescenceIor, 1.0), l.filmThickness),
                 Vec4(std::cos(l.anisotropyRotation), std::sin(l.anisotropyRotation), 0, 0), Vec4(0))};
}

} // namespace diorama
