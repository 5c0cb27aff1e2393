// What a scene file says, as plain data, with its defaults. Nothing that it names is loaded.
// keys.hpp ties each member to its key. `json` members point into Scene::document, for messages.
#pragma once

#include "base/files.hpp"
#include "scene/image_format.hpp"
#include "scene/values.hpp"

#include <optional>

namespace diorama {

inline constexpr int sceneVersion = 1;

struct WindowSettings {
    std::string title;
    glm::ivec2 size{1280, 720};
    int samples = 4;
    bool vsync = true;
    const Json* json = nullptr;

    Size pictureSize() const { return {size.x, size.y}; }
};

struct Camera {
    Automatic<Vec3> position;
    Automatic<Vec3> target;
    Vec3 up{0, 1, 0};
    ObjectName parent;
    Aim lookAt;
    std::optional<Word> name;
    std::optional<int> node; ///< Of the parent's model, once the camera of that name has been found.
    const Json* json = nullptr;
};

enum class ProjectionType : std::uint8_t { perspective, orthographic };

struct Projection {
    ProjectionType type = ProjectionType::perspective;
    double fov = 60;
    Automatic<double> height{2};
    Automatic<double> near{0.1};
    Automatic<double> far{100};
    const Json* json = nullptr;
};

enum class Topology : std::uint8_t {
    triangles,
    triangleStrip,
    triangleFan,
    lines,
    lineStrip,
    points,
    patches
};
enum class Winding : std::uint8_t { ccw, cw };

struct ModelSource {
    std::string shape;
    Extent size;
    Automatic<int> segments;
    double thickness = 0.25;
    FileName file;
    std::vector<Vec3> positions;
    std::vector<Vec3> normals;
    std::vector<Vec2> uvs;
    std::vector<Color> colors;
    std::vector<int> indices;
    int vertices = 0;
    Topology topology = Topology::triangles;
    Winding winding = Winding::ccw;
    const Json* json = nullptr;
};

enum class Filter : std::uint8_t { linear, nearest };
enum class Wrap : std::uint8_t { repeat, clamp, mirror };

struct TextureSource {
    FileName file;
    std::vector<FileName> files;
    std::string source; ///< "$glow" or the like, in place of a file.
    Filter filter = Filter::linear;
    Automatic<Wrap> wrap;
    Automatic<bool> mipmaps{true};
    Automatic<bool> flipY;
    Automatic<bool> srgb;
    Automatic<Pair> repeat{{Vec2(1)}};
    Automatic<Pair> offset;
    const Json* json = nullptr;
};

enum class Shading : std::uint8_t { lit, unlit, normals };
enum class Cull : std::uint8_t { back, front, none };
enum class Blend : std::uint8_t { opaque, alpha, add };
enum class Attribute : std::uint8_t { position, normal, uv, uv1, color, tangent, bitangent };
inline constexpr std::size_t attributeCount = 7;

/// The keys of lit shading that cost nothing until they are used.
inline constexpr std::string_view layerKeys =
    "transmission thickness ior clearcoat clearcoatRoughness sheen sheenColor";

struct Material {
    Shading shading = Shading::lit;
    Color color;
    std::optional<TextureSource> texture;
    double metallic = 0;
    double roughness = 0.5;
    Color emissive{{0, 0, 0, 1}};
    std::optional<TextureSource> normalTexture;
    double transmission = 0;
    double thickness = 0;
    double ior = 1.5;
    double clearcoat = 0;
    double clearcoatRoughness = 0;
    double sheen = 0;
    Color sheenColor;
    FileName vertex;
    FileName fragment;
    FileName geometry;
    FileName tessControl;
    FileName tessEvaluation;
    int patch = 3;
    FileName compute; ///< Only a pass has this one.
    Uniforms uniforms;
    Dictionary<TextureSource> textures;
    Dictionary<Attribute> attributes;
    Dictionary<Word> defines;
    Cull cull = Cull::back;
    Blend blend = Blend::opaque;
    bool depthTest = true;
    Automatic<bool> depthWrite;
    bool wireframe = false;
    const Json* json = nullptr;

    bool isCustom() const {
        return vertex || fragment || geometry || tessControl || tessEvaluation || compute;
    }

    /// It has shaders of its own, and asks for the built-in light in place of a fragment shader.
    bool isCustomAndLit() const {
        return isCustom() && !fragment && shading == Shading::lit && has(json, "shading");
    }
};

/// An index into Scene::models or Scene::materials. One written in place is added there with no name.
template <class T>
struct Reference {
    int index = -1;

    explicit operator bool() const { return index >= 0; }
};

struct Grid {
    glm::ivec3 count{1};
    Extent spacing{Vec3(1.5)};
    double stagger = 0;
    const Json* json = nullptr;
};

enum class RotationOrder : std::uint8_t { xyz, xzy, yxz, yzx, zxy, zyx };

struct Object {
    Vec3 position{0};
    Rotation rotation;
    Extent scale;
    RotationOrder rotationOrder = RotationOrder::xyz;
    bool visible = true;
    Automatic<bool> castShadow{true};
    int id = 0; ///< Counts through the whole tree, parents before their children.
    Reference<ModelSource> model;
    Reference<Material> material;
    std::vector<Object> children;
    std::optional<Grid> grid;
    std::string name;
    std::optional<Word> clip;
    std::optional<Word> variant;
    std::shared_ptr<ObjectName> lookAt; ///< Apart, as few objects have one and there may be very many.
    const Json* json = nullptr;
};

enum class LightType : std::uint8_t { directional, point, spot };

struct Light {
    std::string name;
    LightType type = LightType::directional;
    Color color;
    double intensity = 3;
    Vec3 position{2, 4, 3};
    Automatic<Vec3> direction{{0, -1, 0}};
    double angle = 45;
    double softness = 0.25;
    bool shadows = false;
    ObjectName parent;
    const Json* json = nullptr;
};

struct EnvironmentSource {
    FileName file;
    std::vector<FileName> files;
    double intensity = 1;
    double rotation = 0;
    Automatic<bool> visible;
    const Json* json = nullptr;

    bool hasImage() const { return file || !files.empty(); }
    bool isVisible() const { return visible.orElse(hasImage()); }
};

enum class ToneMapping : std::uint8_t { neutral, aces, none, linear };

struct PassSource {
    std::string name;
    Material shader; ///< For a fragment or a compute pass.
    Selection objects;
    std::optional<Camera> camera;
    std::optional<Projection> projection;
    Automatic<Color> background;
    Automatic<ToneMapping> toneMapping;
    Reference<Material> material;
    std::optional<Threads> threads;
    Automatic<Sides> size;
    double scale = 1;
    Automatic<ImageFormat> format;
    bool cube = false;
    int repeat = 1;
    bool once = false;
    const Json* json = nullptr; ///< Null for the one that is added to draw the objects.
};

struct BufferSource {
    Automatic<int> count;
    std::optional<Numbers> data;
    FileName file;
    const Json* json = nullptr;
};

/// One of a scene's materials, or the shader of one of its passes.
struct MaterialId {
    enum class Owner : std::uint8_t { none, scene, pass };

    Owner owner = Owner::none;
    int index = 0;

    static MaterialId of(Reference<Material> reference) {
        return reference ? MaterialId{Owner::scene, reference.index} : MaterialId();
    }

    bool isPass() const { return owner == Owner::pass; }
    explicit operator bool() const { return owner != Owner::none; }
    auto operator<=>(const MaterialId&) const = default;
};

struct KeyFrame {
    double time = 0;
    Numbers value;
    std::optional<Ease> ease;
    const Json* json = nullptr;
};

struct Wave {
    Numbers amplitude{{1}};
    double period = 1;
    double phase = 0;
    const Json* json = nullptr;
};

enum class Interpolation : std::uint8_t { linear, step, smooth };
enum class Loop : std::uint8_t { repeat, once, pingpong };

struct Track {
    double delay = 0;
    Interpolation interpolation = Interpolation::linear;
    Loop loop = Loop::repeat;
    std::vector<KeyFrame> keys;
    std::optional<Numbers> rate;
    std::optional<Wave> wave;
    std::string target;
    const Json* json = nullptr;
};

struct Animation {
    std::vector<Track> tracks;
    const Json* json = nullptr;
};

/// The parsed file, with what it includes and any --set values spliced in, and the texts that it points into.
struct Document {
    Json root;
    std::vector<Source> sources; ///< The scene file is first.
};

/// The starts of paths that --set may use for a bare shader, and what they have become.
struct PathAliases {
    std::vector<std::pair<std::string, std::string>> starts;

    std::string translated(std::string setting) const {
        for (const auto& [from, to] : starts)
            if (setting.starts_with(from))
                setting.replace(0, from.size(), to);
        return setting;
    }
};

struct Scene {
    std::string schema;
    int version = sceneVersion;
    std::vector<FileName> include;
    WindowSettings window;
    Color background{{0x1b / 255.0, 0x1e / 255.0, 0x24 / 255.0, 1}};
    Camera camera;
    Projection projection;
    Dictionary<ModelSource> models;
    Dictionary<Material> materials;
    std::vector<Object> objects;
    std::vector<Light> lights;
    EnvironmentSource environment;
    double exposure = 1;
    ToneMapping toneMapping = ToneMapping::neutral;
    Dictionary<BufferSource> buffers;
    std::vector<PassSource> passes;
    FileName audio;
    Animation animation;

    int objectCount = 0;
    const Json* json = nullptr;
    std::shared_ptr<const Document> document;
    std::vector<FileName> filesInSettings; ///< Those may be relative to the working folder.
    Source file; ///< Before any unsaved edits. For another tool's file, the scene that it was made into.
    PathAliases aliases;
    Tabs tabs; ///< Shaders that exist only inside the file that was opened.

    bool isIncluded(const Json& value) const {
        return value.source != document->sources.front().get() && !isSetting(value);
    }

    Material& material(MaterialId id) {
        return id.isPass() ? passes[id.index].shader : materials[id.index].value;
    }
    const Material& material(MaterialId id) const {
        return id.isPass() ? passes[id.index].shader : materials[id.index].value;
    }
};

/// Calls `visit` on every object in the tree, in the order of their ids.
template <class Objects, class Visit>
void forEachObject(Objects& objects, const Visit& visit) {
    for (auto& object : objects) {
        visit(object);
        forEachObject(object.children, visit);
    }
}

/// The object's name, or for one without a name its number, as in "#3". Paths accept either.
inline std::string labelOf(const Object& object) {
    return object.name.empty() ? '#' + std::to_string(object.id) : object.name;
}

/// The pass's name, or for one without a name that of its shader's file.
inline std::string labelOf(const PassSource& pass) {
    const FileName& file = pass.shader.compute ? pass.shader.compute : pass.shader.fragment;
    return !pass.name.empty() ? pass.name : file ? file.path.filename().string() : "objects";
}

} // namespace diorama
