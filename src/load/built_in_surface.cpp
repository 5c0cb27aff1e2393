// Surfaces drawn by the shaders in shaders/. Each gets only the features that it uses, as defines.
#include "load/input_binding.hpp"
#include "load/surface_builder.hpp"
#include "load/uniform_binding.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace diorama {
namespace {

struct MapNames {
    std::string_view define;
    std::string_view sampler;
};

/// By MapKind.
constexpr std::array<MapNames, mapCount> mapNames{{{"COLOR_MAP", "diorama_colorMap"},
                                                   {"METALLIC_ROUGHNESS_MAP", "diorama_metallicRoughnessMap"},
                                                   {"NORMAL_MAP", "diorama_normalMap"},
                                                   {"OCCLUSION_MAP", "diorama_occlusionMap"},
                                                   {"EMISSIVE_MAP", "diorama_emissiveMap"}}};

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
    defineIf(environment.hasImage(), "DIORAMA_ENVIRONMENT_MAP", defines);
    defineIf(environment.rotation != 0 || std::ranges::any_of(stage_.scene.animation.tracks,
                                                              [](const Track& track) {
                                                                  return contains(lowerCase(track.target),
                                                                                  "environment.rotation");
                                                              }),
             "DIORAMA_ENVIRONMENT_TURNS", defines);
    return defines;
}

TextureBinding SurfaceBuilder::privateTexture(const Sampler& sampler, const Maps& maps, bool depthOnly) {
    if (const auto* names = std::ranges::find(mapNames, sampler.name, &MapNames::sampler);
        names != mapNames.end())
        return maps[names - mapNames.begin()];
    if (sampler.name == "diorama_environment" && sampler.used)
        return sceneTextures_.environmentLight();
    return sampler.name == "diorama_shadowMaps" && sampler.used ? sceneTextures_.shadowMaps(-1, depthOnly)
                                                                : TextureBinding();
}

SurfaceBuilder::Maps SurfaceBuilder::mapsFor(const SurfaceRequest& request, Surface& surface) {
    Maps maps;
    for (std::size_t i = 0; i < (surface.factors.unlit ? 1 : mapCount); ++i) {
        const auto kind = static_cast<MapKind>(i);
        maps[i] = sceneTextures_.ofModel(request, kind, kind == MapKind::color || kind == MapKind::emissive);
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
    take(MapKind::color, material.texture, surface.linearColor);
    take(MapKind::normal, material.normalTexture, false);
    return maps;
}

std::optional<Surface> SurfaceBuilder::builtIn(const SurfaceRequest& request) {
    Surface surface = startSurface(request);
    const MeshTraits& mesh = request.mesh;
    Shading shading = surface.factors.unlit ? Shading::unlit : Shading::lit;
    if (request.material)
        shading = stage_.scene.material(request.material).shading;
    if (shading == Shading::lit && !mesh.normals)
        shading = Shading::unlit;
    // A scene's unlit colours go to the picture as they are written; a model's are in linear light.
    surface.linearColor = shading == Shading::lit || !request.material;

    const bool isMasked = !request.material && surface.factors.alphaMode == AlphaMode::mask;
    Maps maps = mapsFor(request, surface);
    if (request.depthOnly)
        shading = Shading::unlit;
    const bool isLit = shading == Shading::lit;
    const bool needsColor = shading != Shading::normals && (!request.depthOnly || isMasked);
    for (std::size_t i = 0; i < mapCount; ++i)
        if (!(i == 0 ? needsColor : isLit) || (static_cast<MapKind>(i) == MapKind::normal && !mesh.tangents))
            maps[i] = {};
    surface.plainColor = shading == Shading::unlit && request.material && !maps[0].isFed() && !mesh.colors;

    Defines defines;
    defineIf(isLit, "LIT", defines);
    defineIf(shading != Shading::unlit, "NORMALS", defines);
    defineIf(surface.linearColor && needsColor, "LINEAR", defines);
    defineIf(mesh.colors && needsColor, mesh.linearColors ? "LINEAR_VERTEX_COLORS" : "SRGB_VERTEX_COLORS",
             defines);
    defineIf(isMasked, "ALPHA_MASK", defines);
    defineIf(mesh.fillsPicture, "FILLS_PICTURE", defines);
    defineIf(isLit && surface.state.cull != Cull::back && mesh.primitive == Primitive::triangles, "TWO_SIDED",
             defines);
    defineIf(mesh.primitive == Primitive::points, "POINTS", defines);
    if (isLit)
        std::ranges::copy(lightingDefines(request.toneMapping), std::back_inserter(defines));
    return finishBuiltIn(std::move(surface),
                         isLit                       ? "lit"
                         : shading == Shading::unlit ? "unlit"
                                                     : "normals",
                         std::move(defines), maps);
}

void SurfaceBuilder::defineMaps(const Surface& surface, const Maps& maps, Defines& defines) const {
    for (std::size_t i = 0; i < mapCount; ++i) {
        if (!maps[i].isFed())
            continue;
        const TextureSource* own =
            surface.material ? textureOf(stage_.scene.material(surface.material), static_cast<MapKind>(i))
                             : nullptr;
        const TextureMap map = own ? TextureMap() : surface.factors.maps[i];
        const bool isMoved = own ? own->repeat.given || own->offset.given ||
                                       isTracked(surface.material, "repeat") ||
                                       isTracked(surface.material, "offset")
                                 : map.uvTransform != Mat3(1);
        const std::string uv = map.uvSet == 0 ? "uv" : "uv1";
        defines.emplace_back(mapNames[i].define,
                             isMoved ? fmt::format("(diorama_uvTransforms[{}] * vec3({}, 1)).xy", i, uv)
                                     : uv);
        defines.emplace_back(map.uvSet == 0 ? "UV" : "UV1", "1");
    }
    defineIf(maps[0].drawn && maps[0].srgb, "DECODES_COLOR_MAP", defines);
}

Defines SurfaceBuilder::litDefines(const SurfaceRequest& request, Surface& surface, Maps& maps) {
    surface.linearColor = true;
    maps = mapsFor(request, surface);
    Defines defines = lightingDefines(request.toneMapping);
    defines.insert(defines.end(),
                   {{"LIT", "1"},
                    {"NORMALS", "1"},
                    {"LINEAR", "1"},
                    {request.mesh.linearColors ? "LINEAR_VERTEX_COLORS" : "SRGB_VERTEX_COLORS", "1"}});
    defineIf(surface.state.cull != Cull::back, "TWO_SIDED", defines);
    defineMaps(surface, maps, defines);
    return defines;
}

std::optional<Surface> SurfaceBuilder::finishBuiltIn(Surface surface, std::string_view fragment,
                                                     Defines defines, const Maps& maps) {
    defineMaps(surface, maps, defines);
    ProgramRequest wanted{.defines = std::move(defines),
                          .color =
                              fragment == "preview" ? ColorOutput::asWritten : surface.state.colorOutput(),
                          .scrutiny = fragment == "preview" ? Scrutiny() : scrutinyFor(surface)};
    wanted.files[ShaderStage::vertex] = embeddedPath("shaders/surface.vert");
    wanted.files[ShaderStage::fragment] = embeddedPath(fmt::format("shaders/{}.frag", fragment));
    surface.program = program(wanted);
    if (!surface.program)
        return std::nullopt;

    for (const Sampler& sampler : surface.program->linked->samplers)
        surface.samplers.push_back(privateTexture(sampler, maps, surface.state.depthOnly));
    surface.instanced = true;
    surface.staysInBounds = !surface.fillsPicture && surface.state.coversOnlyItsTriangles();
    bindUniforms(surface, stage_, {}, context_.diagnostics);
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

int SurfaceBuilder::previewSurface(ImageId image, double gain, bool isThumbnail) {
    const GraphImage& shown = stage_.graph.images[image];
    const Sampler sampler{
        .type = {shown.isCube() ? Sampler::Shape::cube : Sampler::Shape::flat, shown.scalar()}};
    Defines defines{
        {"FILLS_PICTURE", "1"}, {"SAMPLER", sampler.typeName()}, {"GAIN", fmt::format("float({})", gain)}};
    defineIf(shown.isCube(), "CUBE", defines);
    defineIf(shown.bottomUp, "BOTTOM_UP", defines);
    defineIf(shown.kind != GraphImage::Kind::color, "DEPTH", defines);
    defineIf(isThumbnail, "THUMBNAIL", defines);
    defineIf(!isThumbnail && shown.size.isThePictures(), "SAME_SIZE", defines);
    Maps maps;
    maps[0] = {.sampling = {Filter::nearest, Filter::nearest, Wrap::clamp, Wrap::clamp, false},
               .drawn = image};
    return add(finishBuiltIn({.state = {.cull = Cull::none}, .fillsPicture = true}, "preview",
                             std::move(defines), maps));
}

} // namespace diorama
