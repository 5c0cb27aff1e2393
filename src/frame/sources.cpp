#include "frame/sources.hpp"

#include "base/sound.hpp"
#include "base/text.hpp"
#include "frame/layers.hpp"
#include "frame/probe.hpp"
#include "frame/terms.hpp"
#include "frame/transform.hpp"
#include "shader/names.hpp"
#include "shader/syntax.hpp"

#include <cstring>

namespace diorama {
namespace {

using Context = const SourceContext&;

Mat4 column(const Vec4& vector) {
    return {vector, Vec4(0), Vec4(0), Vec4(0)};
}

Mat4 number(double value) {
    return column(Vec4(value));
}

/// A pass's fragment or compute shader has the scene's camera, to make sense of a depth image with.
bool ignoresCamera(Context c) {
    return c.surface.fillsPicture && (!c.surface.material.isPass() || precedesRasterizer(c.uniform.stage));
}

/// A shadow is drawn by the same shader as the picture, and must be cut out in the same way.
Size resolutionOf(Context c) {
    return c.pass.step && std::holds_alternative<DrawShadows>(c.pass.step->job) ? c.frame.request.size
                                                                                : c.pass.size;
}

Mat4 viewOf(Context c) {
    return ignoresCamera(c) ? Mat4(1) : c.pass.view.view;
}

Mat4 modelViewOf(Context c) {
    return viewOf(c) * c.item.matrix;
}

/// What fills the picture lies on the far plane, behind everything else.
Mat4 screenProjection() {
    return {Vec4(1, 0, 0, 0), Vec4(0, -1, 0, 0), Vec4(0), Vec4(0, 0, 1, 1)};
}

Mat4 projectionOf(Context c) {
    const Mat4 projection = ignoresCamera(c) ? screenProjection() : c.pass.view.projection;
    return c.surface.program->takesOpenGlClip(c.uniform.stage) ? toOpenGlClip(projection) : projection;
}

Mat4 normalMatrixOf(const Mat4& matrix) {
    const double volume = std::abs(glm::determinant(Mat3(matrix)));
    return {normalTransform(Mat3(matrix)) / (volume > 0 ? volume : 1)};
}

/// A frame never depends on the day, so the date is always the first of 2000, with the scene's time as its
/// clock. Shadertoy counts months from 0 and glslViewer does too.
Mat4 dateOf(Context c) {
    return column({2000, 0, 1, c.frame.request.time});
}

Mat4 mouseOf(Context c) {
    const Mouse& mouse = c.frame.request.mouse;
    const Size size = resolutionOf(c);
    const Vec2 scale =
        Vec2(size.width, size.height) / Vec2(c.frame.request.size.width, c.frame.request.size.height);
    return column((c.uniform.type.rows == 4 ? mouse.drag : Vec4(mouse.position, 0, 0)) * Vec4(scale, scale));
}

Mat4 textureSizeOf(Context c) {
    if (c.index >= c.surface.samplers.size() || !c.surface.samplers[c.index].isFed())
        return Mat4(0);
    const TextureBinding& texture = c.surface.samplers[c.index];
    const Size size = texture.drawn
                          ? c.frame.stage->graph.images[*texture.drawn].size.on(c.frame.request.canvas())
                          : texture.image->size;
    const bool isVolume =
        texture.image && c.surface.program->linked->samplers[c.index].type.shape == Sampler::Shape::volume;
    return column({size.width, size.height, isVolume ? texture.image->layers : 1, 0});
}

/// What OpenGL's gl_FragCoord.y is made from: see shader/dialects/opengl.cpp.
Mat4 rowsOf(Context c) {
    const double height = resolutionOf(c).height;
    return column(c.pass.bottomUp ? Vec4(0, 1, height, 0) : Vec4(height, -1, 0, 0));
}

const Material* materialOf(Context c) {
    return c.surface.material ? &c.frame.scene->material(c.surface.material) : nullptr;
}

Mat4 baseColorOf(Context c) {
    const Material* material = materialOf(c);
    return column(material ? material->color.rgba : finishOf(c.frame, c.surface).color);
}

Mat4 factorsOf(Context c) {
    const Finish finish = finishOf(c.frame, c.surface);
    return column({finish.metallic, finish.roughness, c.surface.factors.normalScale,
                   c.surface.factors.occlusionStrength});
}

Mat4 uvTransformOf(Context c) {
    const Material* material = materialOf(c);
    const auto kind = static_cast<MapKind>(std::min(c.index, mapCount - 1));
    const TextureSource* texture = material ? textureOf(*material, kind) : nullptr;
    if (texture == nullptr)
        return {c.surface.factors.maps[static_cast<std::size_t>(kind)].uvTransform};
    const Vec2 repeat = texture->repeat.value.xy;
    return {Mat3({repeat.x, 0, 0}, {0, repeat.y, 0}, Vec3(texture->offset.value.xy, 1))};
}

/// See shaders/probe.glsl.
Mat4 probeOf(Context c) {
    const std::optional<glm::ivec2> pixel = probedPixel(c.frame, c.pass);
    if (!pixel)
        return number(-1);
    return column({pixel->x, pixel->y, c.item.object < 0 ? -1 : &c.item - c.frame.items.data(),
                   &c.surface - c.frame.stage->surfaces.data()});
}

/// See shaders/own_vertex.glsl. In perspective it takes a point of the picture to the ray of depth 1.
Mat4 unprojectOf(Context c) {
    const View& view = c.pass.view;
    if (view.orthographic)
        return glm::inverse(view.relativeViewProjection());
    return Mat4(glm::transpose(Mat3(view.view))) * Mat4({1 / view.projection[0][0], 0, 0, 0},
                                                        {0, 1 / view.projection[1][1], 0, 0}, Vec4(0),
                                                        {0, 0, -1, 1});
}

/// Its columns are described in shaders/lights.glsl.
Mat4 lightOf(Context c) {
    if (c.index >= c.frame.lights.size())
        return Mat4(0);
    const PlacedLight& light = c.frame.lights[c.index];
    const double outer = std::cos(light.outerAngle);
    const double scale = 1 / std::max(1e-3, std::cos(light.innerAngle) - outer);
    const Vec2 cone = light.type == LightType::spot ? Vec2(scale, -outer * scale) : Vec2(0, 1);
    const double texel =
        light.shadowPass < 0 ? 0 : 2 / c.frame.shadowViews[light.shadowPass].projection[0][0] / shadowMapSide;
    return {Vec4(light.position - c.pass.view.eye, light.type == LightType::directional ? 0 : 1),
            Vec4(light.direction, light.range > 0 ? 1 / light.range : 0),
            Vec4(light.radiance, light.shadowPass),
            Vec4(cone, texel, light.type == LightType::point ? 1 : 0)};
}

Mat4 shadowMatrixOf(Context c) {
    if (c.index >= c.frame.shadowViews.size())
        return Mat4(0);
    const View& shadow = c.frame.shadowViews[c.index];
    return glm::translate(shadow.relativeViewProjection(), c.pass.view.eye - shadow.eye);
}

/// From a point of the picture to the direction in which it looks.
Mat4 skyMatrixOf(Context c) {
    const Mat4 lens =
        c.pass.view.orthographic ? perspectiveMatrix(60, c.pass.size.aspect(), 1, 2) : c.pass.view.projection;
    return glm::scale(Mat4(glm::transpose(Mat3(c.pass.view.view))), Vec3(1 / lens[0][0], 1 / lens[1][1], -1));
}

using enum UniformSource::Trait;
constexpr std::string_view anyMatrix = "mat4 mat3 mat4x3 dmat4";
constexpr std::string_view anyScalar = "float int uint double";
constexpr std::string_view anySize = "vec2 vec3 vec4 ivec2 uvec2";

// clang-format off
constexpr std::array<UniformSource, 48> sources{{
    {"model", "model world m objecttoworld", anyMatrix, holdsModel, [](Context c) { return c.item.matrix; }},
    {"view", "view v", anyMatrix, holdsView, viewOf},
    {"projection", "projection proj p", "mat4 dmat4", holdsProjection,
        [](Context c) { return c.surface.lacksView() ? projectionOf(c) * viewOf(c) : projectionOf(c); }},
    {"modelView", "modelview mv worldview viewmodel", anyMatrix, holdsModel | holdsView, modelViewOf},
    {"viewProjection", "viewprojection viewproj vp projview projectionview", "mat4 dmat4", holdsView | holdsProjection,
        [](Context c) { return projectionOf(c) * viewOf(c); }},
    {"mvp", "mvp modelviewprojection modelviewproj worldviewprojection worldviewproj wvp matrix transform",
        "mat4 dmat4", holdsModel | holdsView | holdsProjection, [](Context c) { return projectionOf(c) * modelViewOf(c); }},
    {"normalMatrix", "normal", anyMatrix, holdsModel | onlyForNormals,
        [](Context c) { return normalMatrixOf(c.surface.summary.takesModelView ? modelViewOf(c) : c.item.matrix); }},
    {"worldNormalMatrix", "worldnormal worldinversetranspose", anyMatrix, holdsModel | onlyForNormals,
        [](Context c) { return normalMatrixOf(c.item.matrix); }},
    {"viewNormalMatrix", "viewnormal", anyMatrix, holdsModel | onlyForNormals, [](Context c) { return normalMatrixOf(modelViewOf(c)); }},
    {"inverseView", "inverseview viewinverse invview", anyMatrix, 0, [](Context c) { return glm::inverse(c.pass.view.view); }},
    {"cameraPosition", "cameraposition camerapos viewpos viewposition campos eye eyepos eyeposition camera",
        "vec3 vec4", 0, [](Context c) { return column({c.pass.view.eye, 1}); }},
    {"time", "time globaltime channeltime", "float double", followsTime, [](Context c) { return number(c.frame.request.time); }},
    {"timeDelta", "timedelta delta deltatime", "float double", 0,
        [](Context c) { return number(1 / c.frame.request.framesPerSecond); }},
    {"frame", "frame", anyScalar, followsTime,
        [](Context c) { return number(std::floor(c.frame.request.time * c.frame.request.framesPerSecond + 1e-6)); }},
    {"frameRate", "framerate", anyScalar, 0, [](Context c) { return number(c.frame.request.framesPerSecond); }},
    {"date", "date", "vec4", followsTime, dateOf},
    {"sampleRate", "samplerate", "float", 0, [](Context /*c*/) { return number(sampleRate); }},
    {"resolution", "resolution", anySize, 0,
        [](Context c) { return column({resolutionOf(c).width, resolutionOf(c).height, 1, 0}); }},
    {"mouse", "mouse", anySize, followsMouse, mouseOf},
    {"textureResolution", "textureresolution channelresolution", anySize, namesSampler, textureSizeOf},
    {"inverseProjection", "inverseprojection projectioninverse invprojection invproj", "mat4 dmat4", yields,
        [](Context c) { return glm::inverse(projectionOf(c)); }},
    {"iteration", "iteration", anyScalar, yields, [](Context c) { return number(c.pass.iteration); }},
    {"face", "face cubeface", anyScalar, yields, [](Context c) { return number(c.pass.layer); }},
    {"threads", "threads", "uvec3 ivec3 vec3 uvec2 ivec2 vec2 uint int float", yields, [](Context c) { return column({c.pass.threads, 0}); }},
    {"mouseFraction", "mousefraction", "vec2", followsMouse | yields,
        [](Context c) { return column({c.frame.request.mouse.position / Vec2(c.frame.request.size.width, c.frame.request.size.height), 0, 0}); }},
    {"surfaceSize", "surfacesize", "vec2", yields, [](Context c) { return column({resolutionOf(c).aspect(), 1, 0, 0}); }},
    {"exposure", "exposure", "float", yields, [](Context c) { return number(std::max(c.frame.scene->exposure, 0.0)); }},

    // For the built-in shaders.
    {"relativeViewProjection", "relativeviewprojection", "mat4", internal | holdsView | holdsProjection,
        [](Context c) { return c.pass.view.relativeViewProjection(); }},
    {"screenProjection", "screenprojection", "mat4", internal, [](Context /*c*/) { return screenProjection(); }},
    {"rows", "rows", "vec3", internal, rowsOf},
    {"skyMatrix", "sky", "mat3", internal, skyMatrixOf},
    {"parallelEye", "paralleleye", "vec4", internal,
        [](Context c) { return column(c.pass.view.orthographic || (c.surface.fillsPicture && !c.surface.material.isPass()) ? Vec4(-c.pass.view.forward(), 1) : Vec4(0)); }},
    {"baseColor", "basecolor", "vec4", internal, baseColorOf},
    {"linearColor", "linearcolor", "vec4", internal, [](Context c) { return column(finishOf(c.frame, c.surface).color); }},
    {"emissive", "emissive", "vec3", internal, [](Context c) { return column({finishOf(c.frame, c.surface).emissive, 0}); }},
    {"factors", "factors", "vec4", internal, factorsOf},
    {"layerFactors", "layerfactors", "mat4", internal, [](Context c) { return packedLayers(layersOf(*c.frame.scene, c.surface))[c.index % 2]; }},
    // The first of these again, without the traits that would make a user's own matrices seem complete.
    {"toPicture", "topicture", "mat4", internal, [](Context c) { return c.pass.view.relativeViewProjection(); }},
    {"alphaCutoff", "alphacutoff", "float", internal, [](Context c) { return number(c.surface.factors.alphaCutoff); }},
    {"uvTransforms", "uvtransforms", "mat3", internal, uvTransformOf},
    {"probe", "probe", "ivec4", internal | namesItem, probeOf},
    {"opacity", "opacity", "float", internal | namesItem,
     [](Context c) { return number(c.item.object < 0 ? 1 : c.frame.paints[&c.item - c.frame.items.data()].opacity); }},
    {"debugView", "debugview", "vec3", internal, [](Context c) { return column({c.frame.request.shownRange, c.pass.isForState ? 0 : 1, 0}); }},
    {"unproject", "unproject", "mat4", internal, unprojectOf},
    {"environmentTurn", "environmentturn", "mat3", internal,
        [](Context c) { return glm::rotate(Mat4(1), -glm::radians(c.frame.scene->environment.rotation), Vec3(0, 1, 0)); }},
    {"lights", "lights", "mat4", internal, lightOf},
    {"shadowMatrices", "shadowmatrices", "mat4", internal, shadowMatrixOf},
    {"environmentIntensity", "environmentintensity", "float", internal,
        [](Context c) { return number(std::max(c.frame.scene->environment.intensity, 0.0)); }},
}};
// clang-format on

const UniformSource* findAlias(std::string_view name) {
    const bool isPrivate = name.starts_with(privatePrefix);
    for (const std::string& spelling : spellingsOf(name))
        for (const std::string_view suffix : {"", "matrix", "mat"})
            for (const UniformSource& source : sources)
                if (spelling.ends_with(suffix) && (isPrivate || !source.has(internal)) &&
                    isOneOf(std::string_view(spelling).substr(0, spelling.size() - suffix.size()),
                            source.aliases))
                    return &source;
    return nullptr;
}

template <class Stored>
void storeAs(std::byte* place, Stored value) {
    std::memcpy(place, &value, sizeof value);
}

} // namespace

void storeValue(std::byte* block, const Uniform& uniform, const Mat4& value) {
    const std::size_t step = uniform.type.scalar == Scalar::float64 ? 8 : 4;
    for (int x = 0; x < uniform.type.columns; ++x)
        for (int y = 0; y < uniform.type.rows; ++y) {
            const auto [major, minor] = uniform.rowMajor && uniform.type.isMatrix()
                                            ? std::pair<std::size_t, std::size_t>(y, x)
                                            : std::pair<std::size_t, std::size_t>(x, y);
            std::byte* place = block + uniform.offset + major * uniform.matrixStride + minor * step;
            if (uniform.type.scalar == Scalar::float32)
                storeAs(place, static_cast<float>(value[x][y]));
            else if (uniform.type.scalar == Scalar::float64)
                storeAs(place, value[x][y]);
            else
                storeAs(place, static_cast<std::uint32_t>(std::llround(value[x][y])));
        }
}

bool UniformSource::feeds(const ValueType& type) const {
    return isOneOf(type.name(), types);
}

const UniformSource* sourceForName(std::string_view name) {
    if (name.ends_with(']')) { // Only a few sources are lists.
        const std::string_view list = name.substr(0, name.rfind('['));
        const UniformSource* source = findAlias(list);
        return source && (source->has(internal) || contains(lowerCase(list), "channel")) ? source : nullptr;
    }
    // A struct's member goes by its whole name, as camera.position does, or if it is a matrix by its own.
    std::string joined(name);
    std::erase(joined, '.');
    if (const UniformSource* source = findAlias(joined); source || joined == name)
        return source;
    const UniformSource* source = findAlias(name.substr(name.rfind('.') + 1));
    return source && source->feeds({Scalar::float32, 4, 4}) && !contains(lowerCase(name), "light") ? source
                                                                                                   : nullptr;
}

std::vector<std::string> sourceNames() {
    std::vector<std::string> names;
    for (const UniformSource& source : sources)
        if (!source.has(internal))
            names.push_back('$' + std::string(source.name));
    return names;
}

std::string sourceNameOf(const Surface& surface, std::size_t uniform) {
    const std::string_view name = surface.uniforms[uniform].source->name;
    return name == "projection" && surface.lacksView() ? "$viewProjection" : '$' + std::string(name);
}

std::vector<ReceivedMatrix> matricesReceived(const Frame& frame, const Item& item) {
    const Surface& surface = frame.stage->surfaceOf(item.drawable);
    const Pass picture{.size = frame.request.size, .view = frame.view};
    std::vector<ReceivedMatrix> matrices;
    for (std::size_t i = 0; i < surface.uniforms.size(); ++i) {
        const Uniform& uniform = surface.program->linked->uniforms[i];
        const UniformBinding& binding = surface.uniforms[i];
        if (!binding.source || !uniform.used || !uniform.type.isMatrix() || surface.isBuiltIn() ||
            surface.program->isGenerated[uniform.stage])
            continue;
        const bool isVulkan = !surface.program->takesOpenGlClip(uniform.stage);
        matrices.push_back({&uniform, sourceNameOf(surface, i),
                            !binding.source->has(holdsProjection) ? ""
                            : isVulkan                            ? "Vulkan"
                                                                  : "OpenGL",
                            binding.source->value({frame, picture, surface, item, uniform, binding.index})});
    }
    return matrices;
}

Mat4 valueOf(const UniformBinding& binding, const SourceContext& c) {
    if (binding.source)
        return binding.source->value(c);
    if (binding.watch >= 0)
        return c.frame.watched[binding.watch];
    const UniformValue* entry =
        binding.entry < 0 ? nullptr : &materialOf(c)->uniforms.entries[binding.entry].value;
    if (binding.term && !(entry && entry->given))
        return valueOf(*binding.term, c);
    Mat4 value(0);
    const int rows = c.uniform.type.rows;
    const std::span<const double> numbers = entry ? std::span(entry->numbers.list).subspan(binding.index)
                                            : binding.origin == UniformBinding::Origin::nothing
                                                ? c.uniform.initializer
                                                : std::span<const double>(); // A table's.
    for (int n = 0; n < std::min<int>(rows * c.uniform.type.columns, static_cast<int>(numbers.size())); ++n)
        value[n / rows][n % rows] = numbers[n];
    return value;
}

std::vector<double> numbersReceived(const Frame& frame, const Surface& surface, std::size_t uniform) {
    const auto drawn = std::ranges::find(
        frame.items, &surface, [&](const Item& item) { return &frame.stage->surfaceOf(item.drawable); });
    const Uniform& declared = surface.program->linked->uniforms[uniform];
    const UniformBinding& binding = surface.uniforms[uniform];
    const Mat4 value = valueOf(binding, {frame,
                                         {.size = frame.request.size, .view = frame.view},
                                         surface,
                                         drawn == frame.items.end() ? Item() : *drawn,
                                         declared,
                                         binding.index});
    std::vector<double> numbers(declared.type.count());
    for (int n = 0; n < std::ssize(numbers); ++n)
        numbers[n] = value[n / declared.type.rows][n % declared.type.rows] + 0.0;
    return numbers;
}

void writeUniforms(const Frame& frame, const Pass& pass, const Surface& surface, const Item& item,
                   std::span<std::byte* const> blocks) {
    const std::vector<Uniform>& uniforms = surface.program->linked->uniforms;
    for (std::size_t i = 0; i < uniforms.size(); ++i)
        if (const UniformBinding& binding = surface.uniforms[i]; uniforms[i].used)
            storeValue(blocks[uniforms[i].block], uniforms[i],
                       valueOf(binding, {frame, pass, surface, item, uniforms[i], binding.index}));
}

} // namespace diorama
