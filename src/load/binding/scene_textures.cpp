#include "load/binding/scene_textures.hpp"

#include "scene/path.hpp"
#include "shader/names.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace diorama {
namespace {

/// By MapKind.
constexpr std::string_view mapKeys =
    "texture metallicRoughnessTexture normalTexture occlusionTexture emissiveTexture";

/// Together they make a plain grey paint.
glm::vec4 standInFor(MapKind kind) {
    switch (kind) {
    case MapKind::color: return {0.8, 0.8, 0.8, 1};
    case MapKind::metallicRoughness: return {1, 0.7, 0, 1};
    case MapKind::normal:
    case MapKind::clearcoatNormal: return {0.5, 0.5, 1, 1};
    case MapKind::emissive:
    case MapKind::metallic: return {0, 0, 0, 1};
    default: return glm::vec4(1);
    }
}

} // namespace

int takeShadowLight(std::string_view& path, const Scene& scene, const Location& place) {
    std::vector<std::string> names;
    int map = 0;
    for (const Light& light : scene.lights) {
        const bool casts = light.shadows && light.type != LightType::point;
        const std::string number = std::to_string(names.size());
        names.push_back(light.name.empty() ? number : light.name);
        if (takeName(path, light.name) || takeName(path, number) || takeName(path, '[' + number + ']')) {
            if (!casts)
                throw InputError(Code::unknownName, place,
                                 fmt::format("the light \"{}\" has no single shadow map", names.back()),
                                 R"(make it a directional or a spot light with "shadows": true)");
            return map;
        }
        map += casts ? 1 : 0;
    }
    const std::string_view name = takeStep(path);
    throw InputError(Code::unknownName, place, fmt::format("there is no light called \"{}\"", name),
                     suggestName(name, names));
}

std::optional<SceneTextures::Use> SceneTextures::useOf(const Sampler& sampler) {
    const std::vector<std::string> spellings = spellingsOf(sampler.name.substr(sampler.name.rfind('.') + 1));
    const auto says = [&](std::string_view parts) {
        return std::ranges::any_of(split(parts, ' '),
                                   [&](std::string_view part) { return contains(spellings[0], part); });
    };
    const auto isCalled = [&](std::string_view names) {
        return std::ranges::any_of(spellings,
                                   [&](const std::string& spelling) { return isOneOf(spelling, names); });
    };
    if (sampler.type.scalar != Scalar::float32 || sampler.kind == Sampler::Kind::storage)
        return std::nullopt;
    if (sampler.type.shape == Sampler::Shape::cube && !sampler.type.compares &&
        says("env skybox irradiance prefilter reflect cubemap"))
        return Use::environment;
    if (sampler.type.shape != Sampler::Shape::flat)
        return std::nullopt;
    if (isCalled("keyboard"))
        return Use::keyboard;
    if (says("shadow"))
        return Use::shadow;
    if (says("metal") && says("rough"))
        return Use::metallicRoughness;
    for (const auto& [use, parts] :
         {std::pair(Use::normal, "normal"), std::pair(Use::metallic, "metal"),
          std::pair(Use::roughness, "rough"), std::pair(Use::occlusion, "occlusion"),
          std::pair(Use::emissive, "emissi"),
          std::pair(Use::height, "height displace bump parallax depthmap"), std::pair(Use::lookup, "brdf")})
        if (says(parts) && !sampler.type.compares)
            return use;
    return isCalled("ao aomap aotex aotexture textureao mapao") ? std::optional(Use::occlusion)
                                                                : std::nullopt;
}

TextureBinding SceneTextures::ofModel(const SurfaceRequest& request, MapKind kind, bool srgb, bool defers) {
    if (request.model == nullptr)
        return {};
    const TextureMap& map =
        request.model->materials[request.modelMaterial].maps[static_cast<std::size_t>(kind)];
    if (map.image < 0)
        return {};
    const ModelImage& image = request.model->images[map.image];
    TextureBinding binding{.sampling = map.sampling,
                           .srgb = srgb,
                           .origin = image.path.empty() ? "the model's embedded image" : image.path,
                           .deferred = defers ? fetcher_.deferredImage(image, *request.modelPath) : nullptr};
    binding.image = binding.deferred ? fetcher_.solid(standInFor(kind), 1)
                                     : fetcher_.modelImage(image, *request.modelPath);
    return binding;
}

TextureBinding SceneTextures::solid(const glm::vec4& color, const Sampler& sampler) {
    return {fetcher_.solid(color, sampler.type.shape == Sampler::Shape::cube ? 6 : 1),
            {},
            false,
            "the usual value"};
}

TextureBinding SceneTextures::ofSurface(MapKind kind, const Sampler& sampler, const SurfaceRequest& request) {
    const TextureBinding map = ofModel(request, kind, false);
    return map.isFed() ? map
                       : solid(kind == MapKind::normal ? glm::vec4(0.5, 0.5, 1, 1) : glm::vec4(1), sampler);
}

/// Shaders that have a map for each read its red, and have no factor beside it.
TextureBinding SceneTextures::channelOf(bool isMetallic, const Sampler& sampler,
                                        const SurfaceRequest& request) {
    const Material& material = stage_.scene.material(request.material);
    const bool inherits =
        request.model != nullptr && !has(material.json, isMetallic ? "metallic" : "roughness");
    const auto factorOf = [&](const auto& owner) {
        return static_cast<float>(isMetallic ? owner.metallic : owner.roughness);
    };
    const float factor =
        inherits ? factorOf(request.model->materials[request.modelMaterial]) : factorOf(material);
    TextureBinding map = inherits ? ofModel(request, MapKind::metallicRoughness, false) : TextureBinding();
    if (!map.isFed())
        return {solid(glm::vec4(glm::vec3(factor), 1), sampler).image,
                {},
                false,
                isMetallic ? "the surface's metallic" : "the surface's roughness"};
    map.image = fetcher_.channel(map.image, isMetallic ? 2 : 1, factor);
    return map;
}

TextureBinding SceneTextures::environment(const Sampler& sampler) {
    const bool isCube = sampler.type.shape == Sampler::Shape::cube;
    const EnvironmentSource& source = stage_.scene.environment;
    return {isCube ? fetcher_.environmentCube(source) : fetcher_.panorama(source),
            {.wrapV = Wrap::clamp, .mipmaps = isCube},
            false,
            "the environment"};
}

TextureBinding SceneTextures::environmentLight() {
    if (!environmentLight_)
        environmentLight_ = fetcher_.environmentLight(stage_.scene.environment);
    return {environmentLight_, {.wrapV = Wrap::clamp}, false, "the environment"};
}

TextureBinding SceneTextures::shadowMaps(int layer, bool isDrawingShadows) {
    if (isDrawingShadows || isClosed_ || (layer < 0 ? stage_.shadowCount : stage_.singleShadowCount) == 0)
        return {fetcher_.solid(glm::vec4(1), 1),
                {},
                false,
                "no shadow map, as no directional or spot light casts shadows"};
    Graph& graph = stage_.graph;
    if (!graph.shadowMaps)
        graph.shadowMaps = graph.images.add({.name = "shadow maps",
                                             .kind = GraphImage::Kind::shadowMaps,
                                             .size = {SizeRule::Base::fixed, 1, {glm::ivec2(shadowMapSide)}},
                                             .layers = static_cast<int>(stage_.shadowCount)});
    stage_.sharesShadows = stage_.sharesShadows || layer >= 0;
    return {
        .sampling = {.wrapU = Wrap::clamp, .wrapV = Wrap::clamp, .mipmaps = false, .whiteBorder = layer >= 0},
        .origin = fmt::format("shadow map {}", layer),
        .drawn = graph.shadowMaps,
        .layer = layer};
}

TextureBinding SceneTextures::forUse(Use use, const Sampler& sampler, const SurfaceRequest& request) {
    switch (use) {
    case Use::normal: return ofSurface(MapKind::normal, sampler, request);
    case Use::metallicRoughness: return ofSurface(MapKind::metallicRoughness, sampler, request);
    case Use::occlusion: return ofSurface(MapKind::occlusion, sampler, request);
    case Use::metallic:
    case Use::roughness: return channelOf(use == Use::metallic, sampler, request);
    case Use::environment: return environment(sampler);
    case Use::lookup: return solid({0.9, 0.02, 0, 1}, sampler); // About what a split-sum table holds.
    case Use::keyboard: return fed({Feed::Kind::keyboard}, {}, false);
    case Use::shadow: return shadowMaps(0, request.depthOnly);
    default: break;
    }
    const TextureBinding glow =
        use == Use::emissive ? ofModel(request, MapKind::emissive, false) : TextureBinding();
    return glow.isFed() ? glow : solid({0, 0, 0, 1}, sampler);
}

std::optional<TextureBinding> SceneTextures::forPath(std::string_view path, const Sampler& sampler,
                                                     const SurfaceRequest& request, const Location& place) {
    const std::string whole(path);
    const auto need = [&](bool fits, std::string_view types) {
        if (sampler.used &&
            (!fits || sampler.type.scalar != Scalar::float32 || sampler.kind == Sampler::Kind::storage))
            throw InputError(
                Code::uniformType, place,
                fmt::format("\"{}\" is a {}, which ${} cannot feed", sampler.name, sampler.typeName(), whole),
                fmt::format("declare it as {}", types));
    };
    const bool isFlat = sampler.type.shape == Sampler::Shape::flat;
    try {
        if (equalIgnoringCase(path, "environment")) {
            need((isFlat || sampler.type.shape == Sampler::Shape::cube) && !sampler.type.compares,
                 "samplerCube or sampler2D");
            return environment(sampler);
        }
        if (takeName(path, "lights")) {
            const int map = takeShadowLight(path, stage_.scene, place);
            if (!equalIgnoringCase(path, "shadow"))
                throw InputError(Code::unknownName, place, fmt::format("a light has no image \"{}\"", path),
                                 "write $lights.NAME.shadow");
            need(isFlat, "sampler2D or sampler2DShadow");
            return shadowMaps(map, request.depthOnly || !sampler.used);
        }
        if (!takeName(path, "surface"))
            return std::nullopt;
        need(isFlat && !sampler.type.compares, "sampler2D");
        for (std::size_t kind = 0; kind <= static_cast<std::size_t>(MapKind::emissive); ++kind)
            if (equalIgnoringCase(path, wordAt(mapKeys, kind)))
                return ofSurface(static_cast<MapKind>(kind), sampler, request);
        const std::vector<std::string_view> keys = split(mapKeys, ' ');
        throw InputError(Code::unknownName, place, fmt::format("a surface has no texture \"{}\"", path),
                         suggestName(path, std::vector<std::string>(keys.begin(), keys.end())));
    } catch (const InputError& error) {
        diagnostics_.add(error.diagnostic);
        return TextureBinding();
    }
}

} // namespace diorama
