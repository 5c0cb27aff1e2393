// Surfaces drawn by the shaders in shaders/. Each gets only the features that it uses, as defines.
#include "assets/conversions.hpp"
#include "base/text.hpp"
#include "frame/layers.hpp"
#include "load/binding/input_binding.hpp"
#include "load/binding/uniform_binding.hpp"
#include "load/surfaces/surface_builder.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace diorama {
namespace {

/// By MapKind. The shaders have diorama_sheenColorMap for each, and SHEEN_COLOR_MAP for where to look in it.
constexpr std::string_view mapNames =
    "color metallicRoughness normal occlusion emissive opacity metallic roughness specular specularColor "
    "specularGlossiness transmission thickness clearcoat clearcoatRoughness clearcoatNormal sheenColor "
    "sheenRoughness iridescence iridescenceThickness anisotropy";

std::string macroOfMap(std::size_t kind) {
    std::string macro;
    for (const char letter : wordAt(mapNames, kind))
        macro += letter < 'a' ? std::string{'_', letter} : std::string{static_cast<char>(letter - 'a' + 'A')};
    return macro + "_MAP";
}

bool holdsColor(MapKind kind) {
    using enum MapKind;
    return kind == color || kind == emissive || kind == specularColor || kind == specularGlossiness ||
           kind == sheenColor;
}

bool holdsNormals(MapKind kind) {
    return kind == MapKind::normal || kind == MapKind::clearcoatNormal;
}

void defineIf(bool condition, std::string_view name, Defines& defines) {
    if (condition)
        defines.emplace_back(name, "1");
}

} // namespace

Defines SurfaceBuilder::lightingDefines(ToneMapping toneMapping) const {
    const EnvironmentSource& environment = stage_.scene.environment;
    Defines defines{{fmt::format("DIORAMA_TONE_{}",
                                 wordAt("NEUTRAL ACES NONE LINEAR", static_cast<std::size_t>(toneMapping))),
                     "1"},
                    {"DIORAMA_LIGHT_COUNT", std::to_string(stage_.lightCount)},
                    {"DIORAMA_SHADOW_COUNT", std::to_string(stage_.shadowCount)}};
    std::string lights;
    for (std::size_t i = 0; i < stage_.lightCount; ++i)
        lights += fmt::format("DIORAMA_LIGHT({}, {}) ", i,
                              i < stage_.scene.lights.size() && stage_.scene.lights[i].shadows);
    defines.emplace_back("DIORAMA_LIGHTS", lights);
    defineIf(stage_.shadowCount > stage_.singleShadowCount, "DIORAMA_POINT_SHADOWS", defines);
    defineIf(environment.hasImage(), "DIORAMA_ENVIRONMENT_MAP", defines);
    defineIf(environment.rotation != 0 || tracks_.drive(environment.rotation), "DIORAMA_ENVIRONMENT_TURNS",
             defines);
    return defines;
}

TextureBinding SurfaceBuilder::privateTexture(const Sampler& sampler, const Maps& maps,
                                              const SurfaceRequest& request) {
    if (!sampler.used || !sampler.name.starts_with("diorama_"))
        return {};
    const std::string_view name = std::string_view(sampler.name).substr(sampler.name.find('_') + 1);
    for (std::size_t kind = 0; kind < mapCount; ++kind)
        if (name.ends_with("Map") && name.substr(0, name.size() - 3) == wordAt(mapNames, kind))
            return maps[kind];
    const Sampling clamped{.wrapU = Wrap::clamp, .wrapV = Wrap::clamp, .mipmaps = name == "backdrop"};
    if (name == "reflectanceTable")
        return {fetcher_.reflectanceTable(), clamped, false, "the table of reflectance"};
    if (name == "outlines")
        return {{stage_.typeset, &stage_.typeset->curves},
                {Filter::nearest, Filter::nearest, Wrap::clamp, Wrap::clamp, false},
                false,
                "the glyphs' curves"};
    if (name == "backdrop")
        return {request.backdrop ? nullptr : fetcher_.solid(glm::vec4(0), 1), clamped, false,
                "what is behind it", request.backdrop};
    if (name == "environment")
        return sceneTextures_.environmentLight();
    return name == "shadowMaps" ? sceneTextures_.shadowMaps(-1, request.depthOnly) : TextureBinding();
}

SurfaceBuilder::Maps SurfaceBuilder::mapsFor(const SurfaceRequest& request, bool isLinear, Surface& surface) {
    Maps maps;
    for (std::size_t i = 0; i < (surface.factors.unlit ? 1 : mapCount); ++i)
        maps[i] =
            sceneTextures_.ofModel(request, static_cast<MapKind>(i), holdsColor(static_cast<MapKind>(i)),
                                   purpose_.defersImages && static_cast<MapKind>(i) != MapKind::opacity);
    if (const auto& mask = maps[static_cast<std::size_t>(MapKind::opacity)].image;
        mask && (!request.material || !stage_.scene.material(request.material).isCustom()) &&
        isSoftMask(*mask)) {
        surface.factors.alphaMode = AlphaMode::blend;
        surface.state.blend = Blend::alpha;
        surface.state.depthWrite = false;
    }
    if (!request.material)
        return maps;
    const Material& material = stage_.scene.material(request.material);
    const auto take = [&](MapKind kind, const std::optional<TextureSource>& source, bool srgb) {
        if (source && !source->files.empty())
            context_.diagnostics.error(Code::uniformType, locate(source->json),
                                       "built-in shading cannot use a cube map",
                                       "name one image, or sample it in a shader of your own");
        else if (source)
            maps[static_cast<std::size_t>(kind)] = textures_.bind(
                *source, {.name = kind == MapKind::color ? "texture" : "normalTexture", .used = true}, srgb,
                false);
    };
    take(MapKind::color, material.texture, isLinear);
    take(MapKind::normal, material.normalTexture, false);
    return maps;
}

std::optional<Surface> SurfaceBuilder::builtIn(const SurfaceRequest& request) {
    Surface surface = startSurface(request);
    const MeshTraits& mesh = request.mesh;
    const Material* material = request.material ? &stage_.scene.material(request.material) : nullptr;
    Shading shading =
        (request.model ? surface.factors.unlit : request.prefersUnlit) ? Shading::unlit : Shading::lit;
    if (material && material->gives("shading"))
        shading = material->shading;
    if (shading != Shading::unlit &&
        (surface.state.primitive == Primitive::ribbons || (shading == Shading::lit && !mesh.normals)))
        shading = Shading::unlit;
    // A scene's unlit colours go to the picture as they are written; a model's are in linear light.
    const bool isLinear = shading == Shading::lit || !material || request.model;
    Maps maps = mapsFor(request, isLinear, surface);
    const bool isMasked = surface.factors.alphaMode == AlphaMode::mask;
    if (request.depthOnly)
        shading = Shading::unlit;
    const bool isLit = shading == Shading::lit;
    const bool needsColor = shading != Shading::normals && (!request.depthOnly || isMasked);
    for (std::size_t i = 0; i < mapCount; ++i)
        if (const auto kind = static_cast<MapKind>(i);
            !(kind == MapKind::color || kind == MapKind::opacity ? needsColor : isLit) ||
            (holdsNormals(kind) && !mesh.tangents))
            maps[i] = {};
    const FinishKeys varies = material && needsColor ? material->variesByCopy : FinishKeys();
    surface.shaders = BuiltInShaders{shading == Shading::unlit && material && !request.model &&
                                         !maps[0].isFed() && !mesh.colors && !varies.color,
                                     varies.any() || request.fades};

    Defines defines;
    defineIf(varies.color, "COPY_COLOR", defines);
    defineIf(varies.metallic && isLit, "COPY_METALLIC", defines);
    defineIf(varies.roughness && isLit, "COPY_ROUGHNESS", defines);
    defineIf(varies.emissive && isLit, "COPY_EMISSIVE", defines);
    defineIf(request.fades, "FADES", defines);
    defineIf(surface.state.primitive == Primitive::ribbons, "RIBBONS", defines);
    defineIf(surface.state.primitive == Primitive::outlines, "OUTLINES", defines);
    defineIf(isLit, "LIT", defines);
    defineIf(shading != Shading::unlit, "NORMALS", defines);
    defineIf(isLinear && needsColor, "LINEAR", defines);
    defineIf(mesh.colors && needsColor, mesh.linearColors ? "LINEAR_VERTEX_COLORS" : "SRGB_VERTEX_COLORS",
             defines);
    defineIf(isMasked, "ALPHA_MASK", defines);
    defineIf(mesh.fillsPicture, "FILLS_PICTURE", defines);
    defineIf(isLit && surface.state.cull != Cull::back && mesh.primitive == Primitive::triangles, "TWO_SIDED",
             defines);
    defineIf(mesh.primitive == Primitive::points, "POINTS", defines);
    defineIf(!mesh.normals && needsColor && !request.material && !surface.factors.unlit &&
                 surface.factors.emissive != Vec3(0),
             "GLOWS", defines);
    if (isLit) {
        std::ranges::copy(lightingDefines(request.toneMapping), std::back_inserter(defines));
        defineLayers(surface, maps, defines);
    }
    return finishBuiltIn(std::move(surface),
                         isLit                       ? "lit"
                         : shading == Shading::unlit ? "unlit"
                                                     : "normals",
                         std::move(defines), maps, request);
}

void SurfaceBuilder::defineLayers(const Surface& surface, const Maps& maps, Defines& defines) const {
    const Layers layers = layersOf(stage_.scene, surface);
    const auto has = [&](MapKind kind) { return maps[static_cast<std::size_t>(kind)].isFed(); };
    const auto mayHave = [&](double value, double Material::* member) {
        return value > 0 ||
               (surface.material && tracks_.drive(stage_.scene.material(surface.material).*member));
    };
    const std::size_t before = defines.size();
    defineIf(mayHave(layers.transmission, &Material::transmission), "DIORAMA_TRANSMISSION", defines);
    defineIf(layers.dispersion > 0, "DIORAMA_DISPERSION", defines);
    defineIf(mayHave(layers.clearcoat, &Material::clearcoat), "DIORAMA_CLEARCOAT", defines);
    defineIf(mayHave(glm::length(layers.sheenColor), &Material::sheen), "DIORAMA_SHEEN", defines);
    defineIf(layers.iridescence > 0, "DIORAMA_IRIDESCENCE", defines);
    defineIf(layers.anisotropy > 0, "DIORAMA_ANISOTROPY", defines);
    const bool changesSpecular = mayHave(std::abs(layers.ior - Layers().ior), &Material::ior) ||
                                 layers.specular != 1 || layers.specularColor != Vec3(1) ||
                                 has(MapKind::specular) || has(MapKind::specularColor);
    defineIf(defines.size() > before || changesSpecular, "DIORAMA_LAYERS", defines);
    defineIf(has(MapKind::normal) || has(MapKind::clearcoatNormal) || layers.anisotropy > 0, "TANGENTS",
             defines);
}

void SurfaceBuilder::defineMaps(const Surface& surface, const Maps& maps, Defines& defines) const {
    for (std::size_t i = 0; i < mapCount; ++i) {
        if (!maps[i].isFed())
            continue;
        const TextureSource* own =
            surface.material ? textureOf(stage_.scene.material(surface.material), static_cast<MapKind>(i))
                             : nullptr;
        const TextureMap map = own ? TextureMap() : surface.factors.maps[i];
        const bool isMoved = own ? own->repeat.given || own->offset.given || tracks_.drive(own->repeat) ||
                                       tracks_.drive(own->offset)
                                 : map.uvTransform != Mat3(1);
        if (isMoved)
            defines.emplace_back("MAP_COUNT", std::to_string(mapCount));
        const std::string uv = map.uvSet == 0 ? "uv" : "uv1";
        defines.emplace_back(
            macroOfMap(i), isMoved ? fmt::format("(diorama_uvTransforms[{}] * vec3({}, 1)).xy", i, uv) : uv);
        defines.emplace_back(map.uvSet == 0 ? "UV" : "UV1", "1");
    }
    defineIf(maps[0].drawn && maps[0].srgb, "DECODES_COLOR_MAP", defines);
}

Defines SurfaceBuilder::litDefines(const SurfaceRequest& request, Surface& surface, Maps& maps) {
    maps = mapsFor(request, true, surface);
    Defines defines = lightingDefines(request.toneMapping);
    defines.insert(defines.end(),
                   {{"LIT", "1"},
                    {"NORMALS", "1"},
                    {"LINEAR", "1"},
                    {request.mesh.linearColors ? "LINEAR_VERTEX_COLORS" : "SRGB_VERTEX_COLORS", "1"}});
    defineIf(surface.state.cull != Cull::back, "TWO_SIDED", defines);
    defineLayers(surface, maps, defines);
    defineMaps(surface, maps, defines);
    return defines;
}

std::optional<Surface> SurfaceBuilder::finishBuiltIn(Surface surface, std::string_view fragment,
                                                     Defines defines, const Maps& maps,
                                                     const SurfaceRequest& request) {
    defineMaps(surface, maps, defines);
    ProgramRequest wanted{.defines = std::move(defines),
                          .color =
                              fragment == "preview" ? ColorOutput::asWritten : surface.state.colorOutput(),
                          .fades = surface.state.fades,
                          .debug = fragment == "preview" ? DebugOptions() : debugOptionsFor(surface)};
    wanted.files[ShaderStage::vertex] = embeddedPath("shaders/surface.vert");
    wanted.files[ShaderStage::fragment] = embeddedPath(fmt::format("shaders/{}.frag", fragment));
    surface.program = program(wanted);
    if (!surface.program)
        return std::nullopt;

    for (const Sampler& sampler : surface.program->linked->samplers)
        surface.samplers.push_back(privateTexture(sampler, maps, request));

    bindUniforms(surface, stage_, tracks_, context_.diagnostics);
    bindInputs(surface, nullptr, context_.diagnostics);
    buffers_.bind(surface);
    return surface;
}

int SurfaceBuilder::skySurface(ToneMapping toneMapping) {
    Surface surface{.state = {.cull = Cull::none, .depthWrite = false}, .fillsPicture = true};
    Maps maps;
    if (const EnvironmentSource& environment = stage_.scene.environment; environment.hasImage())
        maps[0] = {fetcher_.panorama(environment),
                   {.wrapV = Wrap::clamp, .mipmaps = false},
                   true,
                   environment.file.path};
    Defines defines = lightingDefines(toneMapping);
    defines.insert(defines.end(), {{"FILLS_PICTURE", "1"}, {"UV", "1"}});
    return add(finishBuiltIn(std::move(surface), "sky", std::move(defines), maps));
}

int SurfaceBuilder::guideSurface() {
    Surface surface{.state = {.primitive = Primitive::lines, .blend = Blend::alpha, .depthWrite = false},
                    .factors = {.color = Vec4(1)}};
    return add(finishBuiltIn(std::move(surface), "unlit", {{"SRGB_VERTEX_COLORS", "1"}}, {}));
}

int SurfaceBuilder::previewSurface(ImageId image, double gain, Showing showing) {
    const bool isThumbnail = showing == Showing::asThumbnail;
    const GraphImage& shown = stage_.graph.images[image];
    const Sampler sampler{
        .type = {shown.isCube() ? Sampler::Shape::cube : Sampler::Shape::flat, shown.scalar()}};
    Defines defines{
        {"FILLS_PICTURE", "1"}, {"SAMPLER", sampler.typeName()}, {"GAIN", fmt::format("float({})", gain)}};
    defineIf(shown.isCube(), "CUBE", defines);
    defineIf(shown.bottomUp, "BOTTOM_UP", defines);
    defineIf(shown.kind != GraphImage::Kind::color, "DEPTH", defines);
    defineIf(isThumbnail, "THUMBNAIL", defines);
    defineIf(showing == Showing::asLight, "AS_LIGHT", defines);
    defineIf(!isThumbnail && shown.size.isThePictures(), "SAME_SIZE", defines);
    Maps maps;
    maps[0] = {.sampling = {Filter::nearest, Filter::nearest, Wrap::clamp, Wrap::clamp, false},
               .drawn = image};
    return add(finishBuiltIn({.state = {.cull = Cull::none}, .fillsPicture = true}, "preview",
                             std::move(defines), maps));
}

} // namespace diorama
