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
    std::string path;
    std::string bytes;

    auto fields() { return std::tie(path, bytes); }
};

/// The five textures of glTF's material.
enum class MapKind : std::uint8_t { color, metallicRoughness, normal, occlusion, emissive };
inline constexpr std::size_t mapCount = 5;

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
    std::array<TextureMap, mapCount> maps{};

    TextureMap& map(MapKind kind) { return maps[static_cast<std::size_t>(kind)]; }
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

    auto fields() { return std::tie(parent, placement, matrix, morphWeights); }
};

/// One mesh at one node: the unit that is drawn.
struct Part {
    int node = 0;
    int mesh = 0;
    int material = -1;
    int skin = -1;
};

struct Skin {
    std::vector<int> joints;
    std::vector<Mat4> inverseBind;

    auto fields() { return std::tie(joints, inverseBind); }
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

    auto fields() { return std::tie(node, property, curve, times, values); }
};

struct Clip {
    std::string name;
    double duration = 0;
    std::vector<Channel> channels;

    auto fields() { return std::tie(name, duration, channels); }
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

struct Model {
    std::vector<Mesh> meshes;
    std::vector<ModelMaterial> materials;
    std::vector<ModelImage> images;
    std::vector<Node> nodes;
    std::vector<Part> parts;
    std::vector<Skin> skins;
    std::vector<Clip> clips;
    std::vector<ModelLight> lights;

    auto fields() { return std::tie(meshes, materials, images, nodes, parts, skins, clips, lights); }
};

inline Model modelOf(Mesh mesh) {
    Model model{.nodes = {Node{}}, .parts = {Part{}}};
    model.meshes.push_back(std::move(mesh));
    return model;
}

} // namespace diorama
