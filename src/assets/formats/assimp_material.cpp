#include "assets/formats/assimp_material.hpp"

#include "assets/formats/classic.hpp"
#include "base/text.hpp"

#include <fmt/format.h>

namespace diorama {
namespace {

/// For each kind, the first that is there counts.
constexpr std::array<std::pair<aiTextureType, MapKind>, 12> assimpMaps{
    {{aiTextureType_BASE_COLOR, MapKind::color},
     {aiTextureType_DIFFUSE, MapKind::color},
     {aiTextureType_NORMALS, MapKind::normal},
     {aiTextureType_NORMAL_CAMERA, MapKind::normal},
     {aiTextureType_HEIGHT, MapKind::normal},
     {aiTextureType_EMISSIVE, MapKind::emissive},
     {aiTextureType_EMISSION_COLOR, MapKind::emissive},
     {aiTextureType_OPACITY, MapKind::opacity},
     {aiTextureType_METALNESS, MapKind::metallic},
     {aiTextureType_DIFFUSE_ROUGHNESS, MapKind::roughness},
     {aiTextureType_AMBIENT_OCCLUSION, MapKind::occlusion},
     {aiTextureType_SPECULAR, MapKind::specularColor}}};

/// One that Assimp has decoded becomes a TGA file, which is those same bytes after a header.
std::string fileOf(const aiTexture& texture) {
    const auto* bytes = reinterpret_cast<const char*>(texture.pcData);
    if (texture.mHeight == 0)
        return {bytes, texture.mWidth};
    const std::array<std::uint16_t, 9> header{0,
                                              2,
                                              0,
                                              0,
                                              0,
                                              0,
                                              static_cast<std::uint16_t>(texture.mWidth),
                                              static_cast<std::uint16_t>(texture.mHeight),
                                              0x2820};
    return std::string(reinterpret_cast<const char*>(header.data()), sizeof header)
        .append(bytes, std::size_t{4} * texture.mWidth * texture.mHeight);
}

void placeMap(const aiMaterial& source, aiTextureType type, TextureMap& map) {
    const auto wrap = [&](const char* key) {
        int mode = aiTextureMapMode_Wrap;
        source.Get(key, type, 0, mode);
        return mode == aiTextureMapMode_Wrap     ? Wrap::repeat
               : mode == aiTextureMapMode_Mirror ? Wrap::mirror
                                                 : Wrap::clamp;
    };
    map.sampling.wrapU = wrap(_AI_MATKEY_MAPPINGMODE_U_BASE);
    map.sampling.wrapV = wrap(_AI_MATKEY_MAPPINGMODE_V_BASE);
    aiUVTransform moved;
    if (source.Get(AI_MATKEY_UVTRANSFORM(type, 0), moved) != aiReturn_SUCCESS ||
        moved.mScaling.x * moved.mScaling.y == 0)
        return;
    const double c = std::cos(moved.mRotation);
    const double s = std::sin(moved.mRotation);
    const Mat3 aboutMiddle({c, -s, 0}, {s, c, 0}, {(1 - c - s) / 2, (1 + s - c) / 2, 1});
    map.uvTransform = uvTransformFromBelow({moved.mScaling.x, moved.mScaling.y},
                                           {moved.mTranslation.x, moved.mTranslation.y}) *
                      aboutMiddle;
}

} // namespace

ModelMaterial readAssimpMaterial(const Import& import, const aiScene& scene, const aiMaterial& source,
                                 Model& model) {
    ModelMaterial material = plainMaterial();
    for (const auto& [type, kind] : assimpMaps) {
        aiString name;
        if (material.hasMap(kind) || source.GetTexture(type, 0, &name) != aiReturn_SUCCESS ||
            name.length == 0)
            continue;
        const aiTexture* embedded = scene.GetEmbeddedTexture(name.C_Str());
        placeMap(source, type,
                 addMap(import, model, material, kind,
                        embedded ? ModelImage{.bytes = fileOf(*embedded)}
                                 : ModelImage{import.findTexture(trimmed(name.C_Str()))}));
        if (source.GetTextureCount(type) > 1)
            import.ignore("the upper layers of its textures");
    }
    for (const auto& [type, what] : {std::pair(aiTextureType_DISPLACEMENT, "displacement"),
                                     {aiTextureType_SHININESS, "shininess"},
                                     {aiTextureType_REFLECTION, "reflection"},
                                     {aiTextureType_LIGHTMAP, "light"}})
        if (source.GetTextureCount(type) > 0)
            import.ignore(fmt::format("its {} maps", what));

    // Assimp makes up a material for a file that has none.
    if (!material.hasMap(MapKind::color) && source.GetName() == aiString(AI_DEFAULT_MATERIAL_NAME))
        return material;
    aiColor3D color(1, 1, 1);
    aiColor3D glow;
    float opacity = 1;
    float shininess = 0;
    source.Get(AI_MATKEY_COLOR_DIFFUSE, color);
    source.Get(AI_MATKEY_COLOR_EMISSIVE, glow);
    source.Get(AI_MATKEY_OPACITY, opacity);
    source.Get(AI_MATKEY_SHININESS, shininess);
    applyPhong({{color.r, color.g, color.b}, {glow.r, glow.g, glow.b}, opacity, shininess}, material);
    if (float factor = 0; !material.hasMap(MapKind::metallic) &&
                          source.Get(AI_MATKEY_METALLIC_FACTOR, factor) == aiReturn_SUCCESS)
        material.metallic = factor;
    return material;
}

} // namespace diorama
