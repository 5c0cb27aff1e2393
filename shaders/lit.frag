#version 450
#pragma diorama vulkan
// The built-in lit material: its factors and maps make a surface for lit.glsl.

#define DIORAMA_FROM_EYE
#include "base_color.glsl"
#include "lit.glsl"
#ifdef OWN_VERTEX
#include "own_vertex.glsl"
#endif

uniform vec4 diorama_factors; // metallic, roughness, normal scale, occlusion strength
uniform vec3 diorama_emissive;
uniform sampler2D diorama_metallicRoughnessMap;
uniform sampler2D diorama_metallicMap;
uniform sampler2D diorama_roughnessMap;
uniform sampler2D diorama_normalMap;
uniform sampler2D diorama_occlusionMap;
uniform sampler2D diorama_emissiveMap;

out vec4 result;

vec3 bumped(mat3 axes, vec3 texel, float scale) {
    return normalize(axes * ((texel * 2.0 - 1.0) * vec3(scale, scale, 1)));
}

#ifdef DIORAMA_LAYERS
#include "layer_maps.glsl"
#endif

void main() {
#ifdef OWN_VERTEX
    takeVaryings();
#endif
    vec4 color = baseColor();
    LitSurface surface = litSurface(position, normal);
    surface.color = color.rgb;
    surface.metallic = diorama_factors.x;
    surface.roughness = diorama_factors.y;
    surface.emissive = diorama_emissive;
#ifdef COPY_METALLIC
    surface.metallic = copyMetallic;
#endif
#ifdef COPY_ROUGHNESS
    surface.roughness = copyRoughness;
#endif
#ifdef COPY_EMISSIVE
    surface.emissive = copyEmissive;
#endif
#ifdef METALLIC_ROUGHNESS_MAP
    vec2 finish = texture(diorama_metallicRoughnessMap, METALLIC_ROUGHNESS_MAP).bg;
    surface.metallic *= finish.x;
    surface.roughness *= finish.y;
#endif
#ifdef METALLIC_MAP
    surface.metallic *= texture(diorama_metallicMap, METALLIC_MAP).r;
#endif
#ifdef ROUGHNESS_MAP
    surface.roughness *= texture(diorama_roughnessMap, ROUGHNESS_MAP).r;
#endif
    mat3 axes = mat3(vec3(0), vec3(0), surface.normal);
#ifdef TANGENTS
    axes[0] = normalize(tangent.xyz - axes[2] * dot(axes[2], tangent.xyz));
    axes[1] = cross(axes[2], axes[0]) * sign(tangent.w);
#endif
#ifdef TWO_SIDED
    axes *= gl_FrontFacing ? 1.0 : -1.0;
    surface.normal = surface.geometricNormal = axes[2];
#endif
#ifdef NORMAL_MAP
    surface.normal = bumped(axes, texture(diorama_normalMap, NORMAL_MAP).xyz, diorama_factors.z);
#endif
#ifdef DIORAMA_LAYERS
    readLayers(surface, axes);
#endif
#ifdef OCCLUSION_MAP
    surface.occlusion = mix(1.0, texture(diorama_occlusionMap, OCCLUSION_MAP).r, diorama_factors.w);
#endif
#ifdef EMISSIVE_MAP
    surface.emissive *= texture(diorama_emissiveMap, EMISSIVE_MAP).rgb;
#endif

    result = vec4(toDisplay(litShade(surface)), color.a);
    applyMask(color.a);
}
