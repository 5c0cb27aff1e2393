#include "assets/gltf/material.hpp"

namespace diorama {
namespace {

Sampling readSampling(const tinygltf::Sampler& sampler) {
    const auto wrap = [](int mode) {
        return mode == TINYGLTF_TEXTURE_WRAP_CLAMP_TO_EDGE     ? Wrap::clamp
               : mode == TINYGLTF_TEXTURE_WRAP_MIRRORED_REPEAT ? Wrap::mirror
                                                               : Wrap::repeat;
    };
    const auto filter = [](int mode) {
        const bool nearest = mode == TINYGLTF_TEXTURE_FILTER_NEAREST ||
                             mode == TINYGLTF_TEXTURE_FILTER_NEAREST_MIPMAP_NEAREST ||
                             mode == TINYGLTF_TEXTURE_FILTER_NEAREST_MIPMAP_LINEAR;
        return nearest ? Filter::nearest : Filter::linear;
    };
    return {filter(sampler.magFilter), filter(sampler.minFilter), wrap(sampler.wrapS), wrap(sampler.wrapT),
            sampler.minFilter != TINYGLTF_TEXTURE_FILTER_NEAREST &&
                sampler.minFilter != TINYGLTF_TEXTURE_FILTER_LINEAR};
}

/// Translation · rotation · scale. With V running down, the rotation is anticlockwise in the image.
Mat3 readUvTransform(const tinygltf::Value& transform) {
    const auto pair = [&](const char* key, double fallback) {
        const tinygltf::Value& list = memberOf(transform, key);
        return list.ArrayLen() == 2 ? Vec2(numberOf(list.Get(0), fallback), numberOf(list.Get(1), fallback))
                                    : Vec2(fallback);
    };
    const double angle = numberOf(memberOf(transform, "rotation"), 0);
    const Vec2 scale = pair("scale", 1);
    return {Vec3(std::cos(angle), -std::sin(angle), 0) * scale.x,
            Vec3(std::sin(angle), std::cos(angle), 0) * scale.y, Vec3(pair("offset", 0), 1)};
}

/// Its uvSet is the file's own number.
TextureMap readMap(const GltfFile& file, int index, int uvSet, const tinygltf::Value& transform,
                   std::string_view part) {
    TextureMap map;
    if (index < 0)
        return map;
    const tinygltf::Texture& texture = file.at(file.gltf.textures, index, "texture", part);
    const int webp = indexOf(memberOf(extensionOf(texture.extensions, "EXT_texture_webp"), "source"));
    map.image = webp >= 0 ? webp : texture.source;
    if (map.image >= 0)
        file.at(file.images, map.image, "image", part);
    if (texture.sampler >= 0)
        map.sampling = readSampling(file.at(file.gltf.samplers, texture.sampler, "sampler", part));
    map.uvTransform = readUvTransform(transform);
    map.uvSet = std::max(
        memberOf(transform, "texCoord").IsNumber() ? indexOf(memberOf(transform, "texCoord")) : uvSet, 0);
    return map;
}

/// tinygltf has three unrelated types for a texture reference.
template <class TextureInfo>
TextureMap readMap(const GltfFile& file, const TextureInfo& info, std::string_view part) {
    return readMap(file, info.index, info.texCoord, extensionOf(info.extensions, "KHR_texture_transform"),
                   part);
}

/// One of a material's extensions. Each method leaves its target as it is if the key is not there.
struct MaterialExtension {
    const GltfFile& file;
    const tinygltf::Value& json;
    std::string_view part;
    ModelMaterial& material;

    void read(const char* key, double& number) const { number = numberOf(memberOf(json, key), number); }

    template <int Length>
    void read(const char* key, glm::vec<Length, double>& vector) const {
        const tinygltf::Value& list = memberOf(json, key);
        for (int i = 0; i < Length && list.ArrayLen() == Length; ++i)
            vector[i] = numberOf(list.Get(i), vector[i]);
    }

    void read(const char* key, MapKind kind) const {
        if (const tinygltf::Value& info = memberOf(json, key); info.IsObject())
            material.map(kind) =
                readMap(file, indexOf(memberOf(info, "index")), indexOf(memberOf(info, "texCoord")),
                        memberOf(memberOf(info, "extensions"), "KHR_texture_transform"), part);
    }
};

void readLayers(const std::function<MaterialExtension(const char*)>& extension, Layers& layers) {
    extension("ior").read("ior", layers.ior);
    extension("dispersion").read("dispersion", layers.dispersion);

    const MaterialExtension specular = extension("specular");
    specular.read("specularFactor", layers.specular);
    specular.read("specularTexture", MapKind::specular);
    specular.read("specularColorFactor", layers.specularColor);
    specular.read("specularColorTexture", MapKind::specularColor);

    const MaterialExtension transmission = extension("transmission");
    transmission.read("transmissionFactor", layers.transmission);
    transmission.read("transmissionTexture", MapKind::transmission);

    const MaterialExtension volume = extension("volume");
    Vec3 color(1);
    double distance = infinity;
    volume.read("thicknessFactor", layers.thickness);
    volume.read("thicknessTexture", MapKind::thickness);
    volume.read("attenuationColor", color);
    volume.read("attenuationDistance", distance);
    layers.absorption = distance > 0 ? -glm::log(glm::clamp(color, 1e-30, 1.0)) / distance : Vec3(0);

    const MaterialExtension coat = extension("clearcoat");
    coat.read("clearcoatFactor", layers.clearcoat);
    coat.read("clearcoatTexture", MapKind::clearcoat);
    coat.read("clearcoatRoughnessFactor", layers.clearcoatRoughness);
    coat.read("clearcoatRoughnessTexture", MapKind::clearcoatRoughness);
    coat.read("clearcoatNormalTexture", MapKind::clearcoatNormal);
    layers.clearcoatNormalScale =
        numberOf(memberOf(memberOf(coat.json, "clearcoatNormalTexture"), "scale"), 1);

    const MaterialExtension sheen = extension("sheen");
    sheen.read("sheenColorFactor", layers.sheenColor);
    sheen.read("sheenColorTexture", MapKind::sheenColor);
    sheen.read("sheenRoughnessFactor", layers.sheenRoughness);
    sheen.read("sheenRoughnessTexture", MapKind::sheenRoughness);

    const MaterialExtension film = extension("iridescence");
    film.read("iridescenceFactor", layers.iridescence);
    film.read("iridescenceTexture", MapKind::iridescence);
    film.read("iridescenceIor", layers.iridescenceIor);
    film.read("iridescenceThicknessMinimum", layers.filmThickness.x);
    film.read("iridescenceThicknessMaximum", layers.filmThickness.y);
    film.read("iridescenceThicknessTexture", MapKind::iridescenceThickness);

    const MaterialExtension grain = extension("anisotropy");
    grain.read("anisotropyStrength", layers.anisotropy);
    grain.read("anisotropyRotation", layers.anisotropyRotation);
    grain.read("anisotropyTexture", MapKind::anisotropy);
}

/// It is a dielectric whose reflectance is given outright.
void readSpecularGlossiness(const MaterialExtension& extension, ModelMaterial& material) {
    if (!extension.json.IsObject())
        return;
    double glossiness = 1;
    material.color = Vec4(1);
    material.map(MapKind::color) = material.map(MapKind::metallicRoughness) = {};
    material.layers.ior = material.metallic = 0;
    extension.read("diffuseFactor", material.color);
    extension.read("diffuseTexture", MapKind::color);
    extension.read("specularFactor", material.layers.specularColor);
    extension.read("glossinessFactor", glossiness);
    extension.read("specularGlossinessTexture", MapKind::specularGlossiness);
    material.roughness = 1 - glossiness;
}

/// Gives the maps the numbers of a mesh's two sets, and returns which of the file's those are.
UvSets chooseUvSets(const Import& import, ModelMaterial& material) {
    UvSets sets{0, 1};
    const auto isUsed = [&](int set) {
        return std::ranges::any_of(material.maps,
                                   [&](const TextureMap& map) { return map.image >= 0 && map.uvSet == set; });
    };
    for (const TextureMap& map : material.maps)
        for (const int slot : {1, 0})
            if (map.image >= 0 && std::ranges::count(sets, map.uvSet) == 0 && !isUsed(sets[slot]))
                sets[slot] = map.uvSet;
    for (TextureMap& map : material.maps) {
        if (map.image >= 0 && std::ranges::count(sets, map.uvSet) == 0) {
            import.ignore(fmt::format("a texture on TEXCOORD_{}, since its material already has two UV sets",
                                      map.uvSet),
                          "use at most two for each material");
            map = {};
        }
        map.uvSet = map.image >= 0 && map.uvSet == sets[1] ? 1 : 0;
    }
    return sets;
}

} // namespace

GltfMaterial readMaterial(const GltfFile& file, const tinygltf::Material& material, std::string_view part) {
    const tinygltf::PbrMetallicRoughness& pbr = material.pbrMetallicRoughness;
    const tinygltf::Value& strength = extensionOf(material.extensions, "KHR_materials_emissive_strength");
    const Vec3 emissive =
        material.emissiveFactor.size() == 3 ? glm::make_vec3(material.emissiveFactor.data()) : Vec3(0);
    ModelMaterial result{
        .color = pbr.baseColorFactor.size() == 4 ? glm::make_vec4(pbr.baseColorFactor.data()) : Vec4(1),
        .emissive = emissive * numberOf(memberOf(strength, "emissiveStrength"), 1),
        .metallic = pbr.metallicFactor,
        .roughness = pbr.roughnessFactor,
        .normalScale = material.normalTexture.scale,
        .occlusionStrength = material.occlusionTexture.strength,
        .alphaCutoff = material.alphaCutoff,
        .alphaMode = material.alphaMode == "BLEND"  ? AlphaMode::blend
                     : material.alphaMode == "MASK" ? AlphaMode::mask
                                                    : AlphaMode::opaque,
        .doubleSided = material.doubleSided,
        .unlit = material.extensions.contains("KHR_materials_unlit"),
        .maps = {readMap(file, pbr.baseColorTexture, part), readMap(file, pbr.metallicRoughnessTexture, part),
                 readMap(file, material.normalTexture, part), readMap(file, material.occlusionTexture, part),
                 readMap(file, material.emissiveTexture, part)},
    };
    const auto extension = [&](const char* name) {
        return MaterialExtension{
            file, extensionOf(material.extensions, (std::string("KHR_materials_") + name).c_str()), part,
            result};
    };
    readLayers(extension, result.layers);
    readSpecularGlossiness(extension("pbrSpecularGlossiness"), result);
    const UvSets sets = chooseUvSets(file.import, result);
    const MapKind turning = result.hasMap(MapKind::normal)            ? MapKind::normal
                            : result.hasMap(MapKind::clearcoatNormal) ? MapKind::clearcoatNormal
                                                                      : MapKind::anisotropy;
    return {result, {sets, result.map(turning).uvSet == 1}};
}

} // namespace diorama
