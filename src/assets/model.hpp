// A model as plain data, whichever format it came from. Its images are named here and decoded elsewhere.
#pragma once

#include "assets/mesh.hpp"

#include <tuple>

namespace diorama {

struct Sampling {
    Filter magnify = Filter::linear;
    Filter minify = Filter::linear;
    Wrap wrapU = Wrap::repeat;
    Wrap wrapV = Wrap::repeat;
    bool mipmaps = true;
    bool whiteBorder = false; ///< In place of wrapping, as a shadow map wants.

    auto operator<=>(const Sampling&) const = default;
};

/// A file's path, or the bytes of an image that the model file holds.
struct ModelImage {
    /// All but the first are turned as their EXIF tag says. See assets/conversions.hpp for the last two.
    enum class Reading : std::uint8_t { asStored, upright, mask, bump };

    std::string path;
    std::string bytes;
    Reading reading = Reading::asStored;
    Hash content;           ///< Of one that the model holds.
    std::size_t offset = 0; ///< With a length, its bytes have been left in the model's file.
    std::size_t length = 0;
};

/// The five textures of glTF's material; three that other formats keep apart; and those of the layers.
enum class MapKind : std::uint8_t {
    color,
    metallicRoughness,
    normal,
    occlusion,
    emissive,
    opacity,
    metallic,
    roughness,
    specular,
    specularColor,
    specularGlossiness,
    transmission,
    thickness,
    clearcoat,
    clearcoatRoughness,
    clearcoatNormal,
    sheenColor,
    sheenRoughness,
    iridescence,
    iridescenceThickness,
    anisotropy,
};
inline constexpr std::size_t mapCount = static_cast<std::size_t>(MapKind::anisotropy) + 1;

/// The one that a scene's material gives, or null.
inline const TextureSource* textureOf(const Material& material, MapKind kind) {
    const std::optional<TextureSource>& texture =
        kind == MapKind::color ? material.texture : material.normalTexture;
    return texture && (kind == MapKind::color || kind == MapKind::normal) ? &*texture : nullptr;
}

struct TextureMap {
    int image = -1;
    int uvSet = 0;
    Sampling sampling;
    Mat3 uvTransform{1};
};

enum class AlphaMode : std::uint8_t { opaque, mask, blend };

/// What glTF's extensions add to a material. The defaults add nothing.
struct Layers {
    double ior = 1.5; ///< 0 stands for infinity, with which the specular colour is the reflectance itself.
    double specular = 1;
    Vec3 specularColor{1};
    double transmission = 0;
    double thickness = 0;
    Vec3 absorption{0}; ///< For each unit of distance.
    double dispersion = 0;
    double clearcoat = 0;
    double clearcoatRoughness = 0;
    double clearcoatNormalScale = 1;
    Vec3 sheenColor{0};
    double sheenRoughness = 0;
    double iridescence = 0;
    double iridescenceIor = 1.3;
    Vec2 filmThickness{100, 400}; ///< In nanometres, where its map is black and where it is white.
    double anisotropy = 0;
    double anisotropyRotation = 0;
};

/// glTF's metallic-roughness material. Colours are linear.
struct ModelMaterial {
    Vec4 color{0.6, 0.6, 0.62, 1};
    Vec3 emissive{0};
    double metallic = 0;
    double roughness = 0.5;
    double normalScale = 1;
    double occlusionStrength = 1;
    double alphaCutoff = 0.5;
    AlphaMode alphaMode = AlphaMode::opaque;
    bool doubleSided = false;
    bool unlit = false;
    Layers layers;
    std::array<TextureMap, mapCount> maps{};

    TextureMap& map(MapKind kind) { return maps[static_cast<std::size_t>(kind)]; }
    bool hasMap(MapKind kind) const { return maps[static_cast<std::size_t>(kind)].image >= 0; }
};

struct Placement {
    Vec3 translation{0};
    Quat rotation{1, 0, 0, 0};
    Vec3 scale{1};
};

struct Node {
    int parent = -1; ///< Always an earlier node.
    Placement placement;
    std::optional<Mat4> matrix; ///< In place of the placement, for a node that no clip moves.
    std::vector<double> morphWeights;
};

/// One mesh at one node: the unit that is drawn.
struct Part {
    int node = 0;
    int mesh = 0;
    int material = -1;
    int skin = -1;
    std::optional<int> morphNode; ///< The one whose weights it takes, if not its own.
};

struct Skin {
    std::vector<int> joints;
    std::vector<Mat4> inverseBind;
};

struct Channel {
    enum class Property : std::uint8_t { translation, rotation, scale, weights };
    enum class Curve : std::uint8_t { step, linear, cubicSpline };

    int node = 0;
    Property property = Property::translation;
    Curve curve = Curve::linear;
    std::vector<float> times;
    /// For each key its numbers, with x, y, z, w for a rotation. A spline has in-tangent, value, out-tangent.
    std::vector<float> values;
};

struct Clip {
    std::string name;
    double duration = 0;
    std::vector<Channel> channels;
};

/// Shines down its node's -Z. Angles are in radians.
struct ModelLight {
    int node = 0;
    LightType type = LightType::point;
    Vec3 radiance{1};
    double range = 0;
    double innerAngle = 0;
    double outerAngle = pi / 4;
};

/// Looks down its node's -Z.
struct ModelCamera {
    std::string name;
    int node = 0;
    ProjectionType type = ProjectionType::perspective;
    double extent = 0; ///< From the bottom of the picture to its top: in degrees, or else in units.
};

/// Another choice of materials.
struct Variant {
    struct Change {
        int mesh = 0;
        int material = 0;
    };
    std::string name;
    std::vector<Change> changes; ///< In the order of the meshes.
};

struct Model {
    std::vector<Mesh> meshes;
    std::vector<ModelMaterial> materials;
    std::vector<ModelImage> images;
    std::vector<Node> nodes;
    std::vector<Part> parts;
    std::vector<Skin> skins;
    std::vector<Clip> clips;
    std::vector<ModelLight> lights;
    std::vector<ModelCamera> cameras;
    std::vector<Variant> variants;
    // In step with the nodes and the materials, as far as they go. Apart, since each pose copies the nodes.
    std::vector<std::string> nodeNames;
    std::vector<std::string> materialNames;

    /// Names the material that was added last.
    void nameMaterial(std::string name) {
        materialNames.resize(materials.size());
        materialNames.back() = std::move(name);
    }
};

inline Model modelOf(Mesh mesh) {
    Model model{.nodes = {Node{}}, .parts = {Part{}}};
    model.meshes.push_back(std::move(mesh));
    return model;
}

} // namespace diorama
