// What a scene file says, as plain data, with its defaults. Nothing that it names is loaded.
// keys.hpp ties each member to its key. `json` members point into Scene::document, for messages.
#pragma once

#include "base/boxed.hpp"
#include "base/files.hpp"
#include "scene/formulas.hpp"
#include "scene/image_format.hpp"
#include "scene/values.hpp"

#include <deque>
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
    CameraChoice name;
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

struct NamedCamera {
    Camera camera;
    Projection projection; ///< It starts as the scene's.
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
enum class Align : std::uint8_t { left, center, right };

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
    std::optional<std::string> text;
    FontChoice font;
    Align align = Align::center;
    std::vector<Vec3> line;
    double width = 2;
    std::optional<Word> frustum;
    bool isScene = false; ///< Its file is a scene, whose objects have been read in its place.
    const Json* json = nullptr;

    double lineHeight() const { return has(json, "size") ? size.xyz.y : 0.1; }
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

/// A mark for each of the four keys that every kind of shading has some use for.
struct FinishKeys {
    bool color = false;
    bool metallic = false;
    bool roughness = false;
    bool emissive = false;

    bool any() const { return color || metallic || roughness || emissive; }
};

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
    FinishKeys variesByCopy; ///< Those whose formulas give each copy of its object another value.
    NameScope scope;
    const Json* json = nullptr;
    std::vector<const Json*>
        layers; ///< Others whose keys it has, where a part's material lies over its object's.

    bool gives(std::string_view key) const {
        return has(json, key) ||
               std::ranges::any_of(layers, [&](const Json* layer) { return has(layer, key); });
    }

    bool isCustom() const {
        return vertex || fragment || geometry || tessControl || tessEvaluation || compute;
    }

    /// It has shaders of its own, and asks for the built-in light in place of a fragment shader.
    bool isCustomAndLit() const {
        return isCustom() && !fragment && shading == Shading::lit && gives("shading");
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

enum class Facing : std::uint8_t { none, camera, travel };

/// An entry of an object's "parts".
struct PartChange {
    Switch visible;
    Vec3 position{0};
    Rotation rotation;
    Extent scale;
    Reference<Material> material;
    const Json* json = nullptr;
};

/// Such an entry, as the object that it changes knows it.
struct PartLink {
    int object = 0; ///< The id of the one that uses this object's scene as its model.
    std::size_t entry = 0;
};

struct ClipUse {
    Word clip;
    double at = 0;
    double blend = 0;
    double speed = 1;
    bool loop = true;
    const Json* json = nullptr;
};

/// One of the two is found, once the parent's model is known.
struct Attachment {
    std::string name;
    const Json* json = nullptr;
    int node = -1;
    int object = -1; ///< By id, where that model is a scene.
};

/// There may be very many, so what each frame reads comes first, and what few have is boxed.
struct Object {
    Vec3 position{0};
    Rotation rotation;
    Extent scale;
    Switch visible;
    Automatic<double> opacity{1};
    int id = 0;      ///< Counts through the whole tree, parents before their children.
    int copies = -1; ///< In Scene::copies, if it has a grid or an each.
    RotationOrder rotationOrder = RotationOrder::xyz;
    Facing face = Facing::none;
    bool overlay = false; ///< Set on the descendants too.
    Automatic<bool> castShadow{true};
    bool amendsModel = false; ///< Its material is a part's, and changes only the keys that it gives.
    Reference<ModelSource> model;
    Reference<Material> material;
    std::vector<Object> children; ///< Its own, and then those of the scene that is its model.

    int file = 0;     ///< In Scene::files.
    int usedFile = 0; ///< The same, if its model is a scene.
    int number = 0;   ///< Counts through the objects that are written in that file.
    double stagger = 0;
    std::string name;
    Dictionary<PartChange> parts;
    std::vector<ClipUse> clips;
    ParameterValues with;
    Boxed<Grid> grid;
    Boxed<Repeats> each;
    Boxed<Word> clip;
    Boxed<Word> variant;
    Boxed<ObjectName> lookAt;
    Boxed<Attachment> attach;
    Boxed<Caption> caption;
    Boxed<std::vector<PartLink>> changedBy;
    const Json* json = nullptr;

    /// The seconds by which each of its copies lags the one before.
    const double& lag() const { return grid ? grid->stagger : stagger; }
};

/// The copies that one object makes with "grid" or "each". Where they differ in what has to be loaded, such
/// as their models, the object is read again for each copy. Each of those twins then shows a single copy.
struct Copies {
    NameScope around; ///< Its object is the one that makes them.
    int table = -1;   ///< In Scene::data.
    std::size_t count = 0;
    std::size_t first = 0;
    std::size_t shown = 0;
    bool needsTwins = false;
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
    NameScope scope;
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
    bool isOverlay = false;     ///< It is added to draw the overlay over the last image.
    const Json* json = nullptr; ///< Null for a pass that is added.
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

enum class Interpolation : std::uint8_t { linear, step, smooth, monotone };
enum class Loop : std::uint8_t { repeat, once, pingpong };

struct Track {
    double delay = 0;
    Interpolation interpolation = Interpolation::linear;
    Loop loop = Loop::repeat;
    std::vector<KeyFrame> keys;
    std::optional<Numbers> rate;
    std::optional<Wave> wave;
    std::string target;
    NameScope scope;
    const Json* json = nullptr;

    /// For messages: `target` may have been made an absolute path.
    std::string_view writtenTarget() const {
        const Json* written = json ? json->find("target") : nullptr;
        return written ? written->string : target;
    }
};

struct Animation {
    std::vector<Track> tracks; ///< The file's own come first.
    Automatic<double> duration;
    Loop loop = Loop::repeat;
    const Json* json = nullptr;
};

struct Parameter {
    Numbers value; ///< One that is all one formula has no numbers until that is compiled.
    std::optional<Vec2> range;
    std::vector<int> formulas; ///< In Scene::formulas: one, or one for each of some components.
    bool isBaked = false;      ///< A key that cannot be animated has read it.
    const Json* json = nullptr;
};

struct DataSource {
    std::shared_ptr<const Table> table; ///< Null if it could not be read.
};

/// Some entries of one of the scene's lists.
struct Stretch {
    std::size_t first = 0;
    std::size_t count = 0;

    auto of(auto& list) const { return std::span(list).subspan(first, count); }
};

/// The scene's own file, or one use of another as a model. All their entries are in the scene's lists, and
/// this says which of those the file's names mean.
struct SceneFile {
    std::string prefix; ///< Before its objects' names, as in "lamp/".
    int user = -1;      ///< The id of the object whose model it is.
    Stretch objects;    ///< Among that object's children.
    Stretch params;
    Stretch data;
    Stretch lights;
    Dictionary<int> materials; ///< Only another file's, since those have no names in Scene::materials.
    double duration = 0;
};

/// The parsed file, with what it includes and any --set values spliced in, and the texts that it points into.
struct Document {
    Json root;
    std::vector<Source> sources;                                ///< The scene file is first.
    std::map<fs::path, std::shared_ptr<const Document>> scenes; ///< Those that are used as models.
    std::deque<Json> loose; ///< Values outside the tree: settings, and those whose {fields} are filled in.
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
    Dictionary<Parameter> params;
    Dictionary<DataSource> data;
    WindowSettings window;
    Color background{{0x1b / 255.0, 0x1e / 255.0, 0x24 / 255.0, 1}};
    Camera camera;
    Projection projection;
    Dictionary<NamedCamera> cameras;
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

    std::vector<SceneFile> files{1};
    std::vector<Copies> copies;
    std::vector<FormulaSource> formulas; ///< Those that drive a key that can be animated.
    std::vector<FixedFormula> fixedFormulas;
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

    /// The named camera that `chooser` picks at this time, or null.
    const NamedCamera* cameraChosenBy(const Camera& chooser) const {
        if (chooser.name.index < 0 || cameras.empty())
            return nullptr;
        return &cameras[static_cast<std::size_t>(
                            std::min(chooser.name.index, static_cast<double>(cameras.size() - 1)))]
                    .value;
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
    return object.name.empty() ? '#' + std::to_string(object.number) : object.name;
}

/// Calls `visit` on the scene's camera, each named one and each pass's.
template <class AnyScene, class Visit>
void forEachCamera(AnyScene& scene, const Visit& visit) {
    visit(scene.camera);
    for (auto& named : scene.cameras)
        visit(named.value.camera);
    for (auto& pass : scene.passes)
        if (pass.camera)
            visit(*pass.camera);
}

/// The pass's name, or for one without a name that of its shader's file.
inline std::string labelOf(const PassSource& pass) {
    const FileName& file = pass.shader.compute ? pass.shader.compute : pass.shader.fragment;
    return !pass.name.empty() ? pass.name : file ? file.path.filename().string() : "objects";
}

} // namespace diorama
