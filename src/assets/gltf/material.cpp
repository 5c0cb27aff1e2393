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

/// tinygltf has three unrelated types for a texture reference.
template <class TextureInfo>
TextureMap readMap(const GltfFile& file, const TextureInfo& info, std::string_view part) {
    TextureMap map;
    if (info.index < 0)
        return map;
    const tinygltf::Texture& texture = file.at(file.gltf.textures, info.index, "texture", part);
    const int webp = indexOf(memberOf(extensionOf(texture.extensions, "EXT_texture_webp"), "source"));
    map.image = webp >= 0 ? webp : texture.source;
    if (map.image >= 0)
        file.at(file.images, map.image, "image", part);
    if (texture.sampler >= 0)
        map.sampling = readSampling(file.at(file.gltf.samplers, texture.sampler, "sampler", part));
    const tinygltf::Value& transform = extensionOf(info.extensions, "KHR_texture_transform");
    map.uvTransform = readUvTransform(transform);
    map.uvSet = numberOf(memberOf(transform, "texCoord"), info.texCoord) == 1 ? 1 : 0;
    return map;
}

} // namespace

ModelMaterial readMaterial(const GltfFile& file, const tinygltf::Material& material, std::string_view part) {
    const tinygltf::PbrMetallicRoughness& pbr = material.pbrMetallicRoughness;
    const tinygltf::Value& strength = extensionOf(material.extensions, "KHR_materials_emissive_strength");
    const Vec3 emissive =
        material.emissiveFactor.size() == 3 ? glm::make_vec3(material.emissiveFactor.data()) : Vec3(0);
    return {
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
}

} // namespace diorama
