// Fills layers.glsl's values from a material's factors and maps, for lit.frag.

uniform mat4 diorama_layerFactors[2]; // As packedLayers() in src/frame/layers.cpp has them.
uniform sampler2D diorama_specularMap;
uniform sampler2D diorama_specularColorMap;
uniform sampler2D diorama_specularGlossinessMap;
uniform sampler2D diorama_transmissionMap;
uniform sampler2D diorama_thicknessMap;
uniform sampler2D diorama_clearcoatMap;
uniform sampler2D diorama_clearcoatRoughnessMap;
uniform sampler2D diorama_clearcoatNormalMap;
uniform sampler2D diorama_sheenColorMap;
uniform sampler2D diorama_sheenRoughnessMap;
uniform sampler2D diorama_iridescenceMap;
uniform sampler2D diorama_iridescenceThicknessMap;
uniform sampler2D diorama_anisotropyMap;

// `axes` are the tangent, the bitangent and the normal, before any normal map.
void readLayers(inout LitSurface surface, mat3 axes) {
    mat4 a = diorama_layerFactors[0];
    mat4 b = diorama_layerFactors[1];
    layers.specularColor = a[0].rgb;
    layers.specular = a[0].a;
    layers.ior = a[1].x;
    layers.transmission = a[1].y;
    layers.thickness = a[1].z;
    layers.dispersion = a[1].w;
    layers.absorption = a[2].rgb;
    layers.anisotropy = a[2].a;
    layers.clearcoat = a[3].x;
    layers.clearcoatRoughness = a[3].y;
    layers.clearcoatNormal = axes[2];
    layers.sheenColor = b[0].rgb;
    layers.sheenRoughness = b[0].a;
    layers.iridescence = b[1].x;
    layers.filmIor = b[1].y;
    layers.filmThickness = b[1].w;
    vec2 grain = b[2].xy;

#ifdef SPECULAR_MAP
    layers.specular *= texture(diorama_specularMap, SPECULAR_MAP).a;
#endif
#ifdef SPECULAR_COLOR_MAP
    layers.specularColor *= texture(diorama_specularColorMap, SPECULAR_COLOR_MAP).rgb;
#endif
#ifdef SPECULAR_GLOSSINESS_MAP
    vec4 gloss = texture(diorama_specularGlossinessMap, SPECULAR_GLOSSINESS_MAP);
    layers.specularColor *= gloss.rgb;
    surface.roughness = 1.0 - (1.0 - surface.roughness) * gloss.a;
#endif
#ifdef TRANSMISSION_MAP
    layers.transmission *= texture(diorama_transmissionMap, TRANSMISSION_MAP).r;
#endif
#ifdef THICKNESS_MAP
    layers.thickness *= texture(diorama_thicknessMap, THICKNESS_MAP).g;
#endif
#ifdef CLEARCOAT_MAP
    layers.clearcoat *= texture(diorama_clearcoatMap, CLEARCOAT_MAP).r;
#endif
#ifdef CLEARCOAT_ROUGHNESS_MAP
    layers.clearcoatRoughness *= texture(diorama_clearcoatRoughnessMap, CLEARCOAT_ROUGHNESS_MAP).g;
#endif
#ifdef CLEARCOAT_NORMAL_MAP
    layers.clearcoatNormal = bumped(axes, texture(diorama_clearcoatNormalMap, CLEARCOAT_NORMAL_MAP).xyz, a[3].z);
#endif
#ifdef SHEEN_COLOR_MAP
    layers.sheenColor *= texture(diorama_sheenColorMap, SHEEN_COLOR_MAP).rgb;
#endif
#ifdef SHEEN_ROUGHNESS_MAP
    layers.sheenRoughness *= texture(diorama_sheenRoughnessMap, SHEEN_ROUGHNESS_MAP).a;
#endif
#ifdef IRIDESCENCE_MAP
    layers.iridescence *= texture(diorama_iridescenceMap, IRIDESCENCE_MAP).r;
#endif
#ifdef IRIDESCENCE_THICKNESS_MAP
    layers.filmThickness = mix(b[1].z, b[1].w, texture(diorama_iridescenceThicknessMap, IRIDESCENCE_THICKNESS_MAP).g);
#endif
#ifdef ANISOTROPY_MAP
    vec3 brush = texture(diorama_anisotropyMap, ANISOTROPY_MAP).rgb;
    grain = mat2(grain, -grain.y, grain.x) * (brush.xy * 2.0 - 1.0);
    layers.anisotropy *= brush.z;
#endif

#ifdef DIORAMA_TRANSMISSION
    layers.thickness *= objectScale;
#endif
#ifdef DIORAMA_ANISOTROPY
    vec3 along = axes * vec3(grain.x + 1e-6, grain.y, 0);
    layers.grain = normalize(along - surface.normal * dot(surface.normal, along));
#endif
}
