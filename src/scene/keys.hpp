// Every scene key, declared once. The reader, the schema and the path language each walk these
// declarations with a visitor of their own: to add a key, add a member in scene.hpp and a line here.
#pragma once

#include "base/limits.hpp"
#include "base/text.hpp"
#include "scene/scene.hpp"

namespace diorama {

/// Bounds on each number of a value.
struct Range {
    double min = -limits::magnitude;
    double max = limits::magnitude;
    bool open = false; ///< The bounds themselves are not allowed.

    bool holds(double value) const {
        return open ? value > min && value < max : value >= min && value <= max;
    }
};

inline constexpr Range positive{0, limits::magnitude, true};
inline constexpr Range notNegative{0};
inline constexpr Range zeroToOne{0, 1};

enum class Motion : std::uint8_t { fixed, animatable };

struct Key {
    std::string_view name;
    std::string_view help;
    Motion motion = Motion::fixed;
    Range range{};
    bool takesNames = false; ///< Besides numbers.
};

// The spellings of each enumeration, in the order of its values.
// clang-format off
constexpr std::string_view keywordsOf(ProjectionType /*tag*/) { return "perspective orthographic"; }
constexpr std::string_view keywordsOf(Topology /*tag*/) { return "triangles triangleStrip triangleFan lines lineStrip points patches"; }
constexpr std::string_view keywordsOf(Winding /*tag*/) { return "ccw cw"; }
constexpr std::string_view keywordsOf(Align /*tag*/) { return "left center right"; }
constexpr std::string_view keywordsOf(Facing /*tag*/) { return "none camera travel"; }
constexpr std::string_view keywordsOf(Filter /*tag*/) { return "linear nearest"; }
constexpr std::string_view keywordsOf(Wrap /*tag*/) { return "repeat clamp mirror"; }
constexpr std::string_view keywordsOf(Shading /*tag*/) { return "lit unlit normals"; }
constexpr std::string_view keywordsOf(Cull /*tag*/) { return "back front none"; }
constexpr std::string_view keywordsOf(Blend /*tag*/) { return "opaque alpha add"; }
constexpr std::string_view keywordsOf(Attribute /*tag*/) { return "position normal uv uv1 color tangent bitangent"; }
constexpr std::string_view keywordsOf(RotationOrder /*tag*/) { return "XYZ XZY YXZ YZX ZXY ZYX"; }
constexpr std::string_view keywordsOf(LightType /*tag*/) { return "directional point spot"; }
constexpr std::string_view keywordsOf(Interpolation /*tag*/) { return "linear step smooth monotone"; }
constexpr std::string_view keywordsOf(Loop /*tag*/) { return "repeat once pingpong"; }
constexpr std::string_view keywordsOf(ToneMapping /*tag*/) { return "neutral aces none linear"; }
// clang-format on

void declareKeys(auto& key, WindowSettings& window) {
    using enum Motion;
    key({"title", "The window's title. Default: the file's name."}, window.title);
    key({"size",
         "Width and height in pixels, for the window and for render.",
         fixed,
         {1, limits::outputSide}},
        window.size);
    key({"samples", "Samples per pixel. The nearest count that the device has is used.", fixed, {1, 64}},
        window.samples);
    key({"vsync", "Whether the window waits for the display's refresh."}, window.vsync);
}

void declareKeys(auto& key, Camera& camera) {
    using enum Motion;
    key({"position", "Where the eye is. Without it the camera frames the whole scene.", animatable},
        camera.position);
    key({"target", "The point looked at. Default: the origin, or the scene's centre when framing.",
         animatable},
        camera.target);
    key({"up", "The direction that is up in the picture.", animatable}, camera.up);
    key({"parent", "The name of an object, in whose space position, target and up then are."}, camera.parent);
    key({"lookAt", "The name of an object to keep in the middle of the picture, or a point."}, camera.lookAt);
    key({"name", "One of cameras, or of a glTF model's own, by name or index. Keys on it are cuts.",
         animatable, notNegative, true},
        camera.name);
}

void declareKeys(auto& key, Projection& projection) {
    using enum Motion;
    key({"type", "The kind of projection."}, projection.type);
    key({"fov", "Perspective: the vertical field of view, in degrees.", animatable, {0, 180, true}},
        projection.fov);
    key({"height", "Orthographic: world units from the picture's bottom to its top. Default: fits the scene.",
         animatable, positive},
        projection.height);
    key({"near", "Distance to the near plane. Default: clips nothing.", animatable}, projection.near);
    key({"far", "Distance to the far plane. Default: clips nothing.", animatable, positive}, projection.far);
}

void declareKeys(auto& key, NamedCamera& named) {
    declareKeys(key, named.camera);
    declareKeys(key, named.projection);
}

void declareKeys(auto& key, ModelSource& model) {
    using enum Motion;
    key({"shape", "A built-in shape."}, model.shape);
    key({"size", "The shape's extent: one number, or x, y and z. For a text, the height of a line (0.1).",
         fixed, positive},
        model.size);
    key({"segments",
         "Facets around a round shape (default 64), or along a flat one's edge (1).",
         fixed,
         {1, 1024}},
        model.segments);
    key({"thickness", "A torus's tube, as a fraction of its size.", fixed, {0, 0.5, true}}, model.thickness);
    key({"file", "A glTF, GLB, OBJ, PLY, STL, FBX or COLLADA file, or another scene."}, model.file);
    key({"positions", "The vertices of a mesh written in place."}, model.positions);
    key({"normals", "One normal for each position. Default: each triangle's own."}, model.normals);
    key({"uvs", "One texture coordinate for each position; (0, 0) is the image's top left."}, model.uvs);
    key({"colors", "One colour for each position."}, model.colors);
    key({"indices", "Positions in drawing order, counted from 0.", fixed, {0, 2e9}}, model.indices);
    key({"vertices",
         "Only a number of vertices, for a vertex shader that works out the rest.",
         fixed,
         {1, limits::bareVertices}},
        model.vertices);
    key({"topology", "How the vertices are joined."}, model.topology);
    key({"winding", "cw reverses every triangle, which turns a shape inside out."}, model.winding);
    key({"text", "Text that faces +Z. It shows any {formula} or {formula:.2f}."}, model.text);
    key({"font", "The text's font: a file, or the name of one that is installed. Default: DejaVu Sans."},
        model.font);
    key({"align", "Which part of each line of text is at x = 0."}, model.align);
    key({"line", "Points to join with a line."}, model.line);
    key({"width", "Of a line or a frustum's edges, in pixels.", fixed, {0, 1000, true}}, model.width);
    key({"frustum", "The name of a camera, whose view volume is drawn as lines."}, model.frustum);
}

void declareKeys(auto& key, TextureSource& texture) {
    key({"file", "An image or a video file."}, texture.file);
    key({"files",
         "The six faces of a cube map: +X, -X, +Y, -Y, +Z, -Z. Or the slices of an array or a volume."},
        texture.files);
    key({"source", "A pass's image, as in \"$glow\", \"$gbuffer.normal\" or \"$scene.depth\"; or one of the "
                   "scene's, as in \"$environment\"."},
        texture.source);
    key({"filter", "How texels are blended."}, texture.filter);
    key({"wrap", "What lies beyond the edges. Default: repeat, or clamp for a pass's image."}, texture.wrap);
    key({"mipmaps", "Whether smaller copies are made, against shimmer. Default: only for a file."},
        texture.mipmaps);
    key({"flipY",
         "Turns the image upside down. Default: only for Shadertoy and whole-picture OpenGL shaders."},
        texture.flipY);
    key({"srgb", "Decodes texels to linear light. Default: only for the colour of lit shading."},
        texture.srgb);
    key({"repeat", "Built-in shading: how many times it is tiled. One number, or two.", Motion::animatable},
        texture.repeat);
    key({"offset", "Built-in shading: added to its coordinates after that.", Motion::animatable},
        texture.offset);
}

/// Those that a material and a pass share.
void declareShaderKeys(auto& key, Material& material) {
    key({"vertex", "Your vertex shader: GLSL or .spv."}, material.vertex);
    key({"fragment", "Your fragment shader: GLSL or .spv."}, material.fragment);
    key({"uniforms", "Values for your shaders' uniforms, or sources such as \"$mvp\".", Motion::animatable},
        material.uniforms);
    key({"textures", "Textures for your shaders' samplers, by name."}, material.textures);
    key({"defines", "Preprocessor macros for your shaders."}, material.defines);
}

void declareKeys(auto& key, Material& material) {
    using enum Motion;
    key({"shading", "The built-in shading."}, material.shading);
    key({"color", "The base colour, which multiplies the texture.", animatable}, material.color);
    key({"texture", "The colour texture; also feeds any sampler that textures does not name."},
        material.texture);
    key({"metallic", "0 for paint or plastic, 1 for bare metal.", animatable, zeroToOne}, material.metallic);
    key({"roughness", "0 for a mirror, 1 for chalk.", animatable, zeroToOne}, material.roughness);
    key({"emissive", "Light that the surface gives off.", animatable}, material.emissive);
    key({"normalTexture", "A tangent-space normal map, with green pointing up the image."},
        material.normalTexture);
    key({"transmission", "1 for glass: the share of light that passes through it.", animatable, zeroToOne},
        material.transmission);
    key({"thickness", "Of glass, in the model's units. 0 is a thin wall, which bends no light.", animatable,
         notNegative},
        material.thickness);
    key({"ior", "Its index of refraction.", animatable, {1, 10}}, material.ior);
    key({"clearcoat", "1 for a coat of varnish.", animatable, zeroToOne}, material.clearcoat);
    key({"clearcoatRoughness", "That coat's roughness.", animatable, zeroToOne}, material.clearcoatRoughness);
    key({"sheen", "1 for velvet: light caught by fibres.", animatable, zeroToOne}, material.sheen);
    key({"sheenColor", "The colour of those fibres.", animatable}, material.sheenColor);
    declareShaderKeys(key, material);
    key({"geometry", "Your geometry shader."}, material.geometry);
    key({"tessControl", "Your tessellation control shader."}, material.tessControl);
    key({"tessEvaluation", "Your tessellation evaluation shader."}, material.tessEvaluation);
    key({"patch", "The vertices in each patch that is tessellated.", fixed, {1, 32}}, material.patch);
    key({"attributes", "What each vertex input receives, where its name does not tell."},
        material.attributes);
    key({"cull", "Which faces are left out."}, material.cull);
    key({"blend", "How the result joins what is already drawn."}, material.blend);
    key({"depthTest", "Whether nearer things hide it."}, material.depthTest);
    key({"depthWrite", "Whether it hides farther things. Default: only when opaque."}, material.depthWrite);
    key({"wireframe", "Draws only the triangles' edges."}, material.wireframe);
}

void declareKeys(auto& key, Grid& grid) {
    using enum Motion;
    key({"count", "Copies along x, y and z.", fixed, {1, limits::drawnParts}}, grid.count);
    key({"spacing", "Distance between neighbours: one number, or x, y and z.", animatable}, grid.spacing);
    key({"stagger", "Seconds by which each copy's tracks lag the one before.", animatable}, grid.stagger);
}

void declareKeys(auto& key, PartChange& part) {
    using enum Motion;
    key({"visible", "Whether the part, and all under it, is drawn.", animatable}, part.visible);
    key({"position", "Added to the part's own position.", animatable}, part.position);
    key({"rotation", "Turns the part further, about its own axes.", animatable}, part.rotation);
    key({"scale", "Multiplies the part's own scale.", animatable}, part.scale);
    key({"material", "Changes only the keys that it gives."}, part.material);
}

void declareKeys(auto& key, ClipUse& use) {
    using enum Motion;
    key({"clip", "One of the model's animations, by name or index; or all; or rest."}, use.clip);
    key({"at", "The time at which it starts, in seconds."}, use.at);
    key({"blend", "Seconds of cross-fade from the clip before, starting then.", fixed, notNegative},
        use.blend);
    key({"speed", "How fast it plays. A negative speed plays it backwards."}, use.speed);
    key({"loop", "Whether it repeats, or holds its last pose."}, use.loop);
}

void declareKeys(auto& key, Object& object) {
    using enum Motion;
    key({"name", "What tracks, --set and messages call it."}, object.name);
    key({"model", "A shape's name, a key of models, a path, or a model written in place."}, object.model);
    key({"material", "A key of materials, or one written in place. Overrides a file's own."},
        object.material);
    key({"position", "Its place in its parent's space.", animatable}, object.position);
    key({"rotation", "Degrees about x, y and z; or an axis and an angle; or a quaternion.", animatable},
        object.rotation);
    key({"rotationOrder", "The order in which the three rotations are multiplied."}, object.rotationOrder);
    key({"scale", "One number, or x, y and z.", animatable}, object.scale);
    key({"lookAt", "The name of an object that its +Z points at."}, object.lookAt);
    key({"castShadow", "Whether it casts a shadow. Default: unless it is a sky."}, object.castShadow);
    key({"visible", "Whether it and its children are drawn.", animatable}, object.visible);
    key({"opacity", "Fades it and its children: 0 is unseen.", animatable, zeroToOne}, object.opacity);
    key({"face", "Turns its +Z to the camera, or the way that it is moving."}, object.face);
    key({"overlay", "Draws it over the finished picture, where Y runs from -1 to 1."}, object.overlay);
    key({"attach", "A part or a bone of its parent's model, in whose space it then lies."}, object.attach);
    key({"parts", "Changes to its model's parts, by the name of a node, a material or an object.",
         animatable},
        object.parts);
    key({"with", "Values for the parameters of the scene that is its model.", animatable}, object.with);
    key({"clip", "Which of a model file's animations plays, by name or index; or all; or rest, for none. "
                 "Default: the first."},
        object.clip);
    key({"clips", "Animations to play one after another, in place of clip."}, object.clips);
    key({"variant", "Which of a glTF model's material variants it wears, by name or index."}, object.variant);
    key({"grid", "Repeats it, with its children, on a grid centred on its position."}, object.grid);
    key({"each",
         "Repeats it, with its children: for each row of that table, or that many times.",
         fixed,
         {0, limits::drawnParts}},
        object.each);
    key({"stagger", "With each: seconds by which a copy's time lags the one before.", animatable},
        object.stagger);
    key({"children", "Objects that move with it."}, object.children);
}

void declareKeys(auto& key, Light& light) {
    using enum Motion;
    key({"name", "What tracks and --set call it."}, light.name);
    key({"type", "The kind of light."}, light.type);
    key({"color", "Its colour.", animatable}, light.color);
    key({"intensity", "About 3 shows white as white; for a point or spot, at a distance of 1.", animatable,
         notNegative},
        light.intensity);
    key({"position", "Where it is.", animatable}, light.position);
    key({"direction", "The way its light travels. Default: from its position to the origin.", animatable},
        light.direction);
    key({"angle", "Spot: degrees from the cone's axis to its edge.", animatable, {0, 90, true}}, light.angle);
    key({"softness", "Spot: the fraction of the cone over which it fades.", animatable, zeroToOne},
        light.softness);
    key({"shadows", "Whether it casts shadows."}, light.shadows);
    key({"parent", "The name of an object, in whose space position and direction then are."}, light.parent);
}

void declareKeys(auto& key, EnvironmentSource& environment) {
    using enum Motion;
    key({"file", "An equirectangular image. Default: a built-in studio."}, environment.file);
    key({"files", "In its place, the six faces of a cube map: +X, -X, +Y, -Y, +Z, -Z."}, environment.files);
    key({"rotation", "Degrees about Y.", animatable}, environment.rotation);
    key({"intensity", "Multiplies its light.", animatable, notNegative}, environment.intensity);
    key({"visible", "Whether it is drawn behind the scene. Default: when there is a file."},
        environment.visible);
}

void declareKeys(auto& key, PassSource& pass) {
    using enum Motion;
    key({"name", "What samplers, paths, --pass and messages call it."}, pass.name);
    declareShaderKeys(key, pass.shader);
    key({"compute", "Your compute shader: GLSL or .spv."}, pass.shader.compute);
    key({"threads",
         "Compute: invocations along x, y and z. Default: its image's size, or a buffer's count.",
         fixed,
         {1, limits::threads}},
        pass.threads);
    key({"objects", "Draws objects: true for all, or a list of names."}, pass.objects);
    key({"camera", "Objects: in place of the scene's camera."}, pass.camera);
    key({"projection", "Objects: in place of the scene's projection."}, pass.projection);
    key({"background", "Objects: in place of the scene's background.", animatable}, pass.background);
    key({"toneMapping", "Objects: in place of the scene's tone mapping."}, pass.toneMapping);
    key({"material", "Objects: in place of each object's own material."}, pass.material);
    key({"size",
         "Its image's width and height: each in pixels, as in \"50%\" of the picture's, or a formula of "
         "width and height. Default: the picture's.",
         fixed,
         {1, limits::outputSide}},
        pass.size);
    key({"scale", "Its image's size as a fraction of the picture's.", fixed, {0, 16, true}}, pass.scale);
    key({"format", "Its image's format. Default: rgba32f, or rgba16f for objects."}, pass.format);
    key({"cube", "Whether its image has six faces, for a samplerCube."}, pass.cube);
    key({"repeat", "How many times it runs in each frame.", fixed, {1, limits::passRepeats}}, pass.repeat);
    key({"once", "Whether it runs only in frame 0."}, pass.once);
}

void declareKeys(auto& key, BufferSource& buffer) {
    key({"count",
         "The elements of its block's last array. Default: as many as data or file has.",
         Motion::fixed,
         {1, limits::bufferBytes}},
        buffer.count);
    key({"data", "Its first numbers, in the order of the block's members. The rest is zero."}, buffer.data);
    key({"file", "A file that holds its first bytes."}, buffer.file);
}

void declareKeys(auto& key, KeyFrame& frame) {
    key({"time", "Seconds from the track's start.", Motion::fixed, notNegative}, frame.time);
    key({"value", "The target's value at that time.", Motion::fixed, {}, true}, frame.value);
    key({"ease", "The pace of the span that starts here: a CSS name, step, or four Bézier numbers."},
        frame.ease);
}

void declareKeys(auto& key, Wave& wave) {
    key({"amplitude", "The furthest that it moves from the value in the file."}, wave.amplitude);
    key({"period", "Seconds for one cycle.", Motion::fixed, positive}, wave.period);
    key({"phase", "Degrees into the cycle at time 0."}, wave.phase);
}

void declareKeys(auto& key, Track& track) {
    key({"target", "The path of the value to drive, such as objects.box.rotation.y."}, track.target);
    key({"keys", "Values at given times: a list, or a table's columns."}, track.keys);
    key({"rate", "Added per second to the value in the file."}, track.rate);
    key({"wave", "A sine added to the value in the file."}, track.wave);
    key({"interpolation", "How it moves between keys."}, track.interpolation);
    key({"loop", "What happens after the last key. Default: the animation's loop."}, track.loop);
    key({"delay", "Seconds for which it waits at its starting value."}, track.delay);
}

void declareKeys(auto& key, Animation& animation) {
    key({"tracks", "Each track drives one value."}, animation.tracks);
    key({"duration", "Its length in seconds. Default: that of the longest track, clip or sound.",
         Motion::fixed, positive},
        animation.duration);
    key({"loop", "What happens after the last key of a track that does not say."}, animation.loop);
}

void declareKeys(auto& key, Parameter& parameter) {
    key({"value", "A number, a vector, a colour or a boolean.", Motion::animatable}, parameter.value);
    key({"range", "The two ends of its slider."}, parameter.range);
}

void declareKeys(auto& key, Scene& scene) {
    using enum Motion;
    key({"$schema", "Where an editor finds this schema."}, scene.schema);
    key({"version", "The version of the scene format.", fixed, {1, sceneVersion}}, scene.version);
    key({"include", "Scene files whose models, materials and buffers this one may use."}, scene.include);
    // Whatever is referred to comes before what refers to it.
    key({"params", "Named values, for formulas, uniforms and the panel.", animatable}, scene.params);
    key({"data", "Named tables: a CSV, TSV or JSON file, or a list of objects."}, scene.data);
    key({"window", "The window, and the size of rendered pictures."}, scene.window);
    key({"background", "The colour behind everything. It may be transparent.", animatable}, scene.background);
    key({"camera", "Where the scene is seen from."}, scene.camera);
    key({"projection", "How it is flattened into a picture."}, scene.projection);
    key({"cameras", "Cameras by name, each with the keys of camera and of projection.", animatable},
        scene.cameras);
    key({"models", "Geometry, by name."}, scene.models);
    key({"materials", "Materials, by name."}, scene.materials);
    key({"lights", "Lights for lit shading. Default: a studio set-up."}, scene.lights);
    key({"objects", "The things in the scene."}, scene.objects);
    key({"environment", "Light from all around."}, scene.environment);
    key({"exposure", "Multiplies the light of lit shading and of the sky.", animatable, notNegative},
        scene.exposure);
    key({"toneMapping",
         "How that light becomes a colour. none only encodes it as sRGB; linear leaves it as it is."},
        scene.toneMapping);
    key({"buffers", "Storage buffers, by the name of their block."}, scene.buffers);
    key({"passes", "Run in order. The last image is the picture."}, scene.passes);
    key({"audio",
         "A sound file, or a shader with mainSound. It plays with the timeline and goes into video."},
        scene.audio);
    key({"animation", "Values that change with time."}, scene.animation);
}

/// The visitor that lists a struct's keys.
struct KeyLister {
    std::vector<std::string> names;

    void operator()(const Key& key, const auto& /*member*/) { names.emplace_back(key.name); }
};

template <class T>
concept HasKeys = requires(KeyLister& lister, T& value) { declareKeys(lister, value); };

template <class T>
concept Keyword = requires(T value) { keywordsOf(value); };

template <Keyword T>
std::string_view keywordOf(T value) {
    return wordAt(keywordsOf(value), static_cast<std::size_t>(value));
}

template <HasKeys T>
std::vector<std::string> keyNamesOf() {
    KeyLister lister;
    T value;
    declareKeys(lister, value);
    return lister.names;
}

} // namespace diorama
