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
uniform sampler2D diorama_normalMap;
uniform sampler2D diorama_occlusionMap;
uniform sampler2D diorama_emissiveMap;

out vec4 result;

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
#ifdef METALLIC_ROUGHNESS_MAP
    vec2 finish = texture(diorama_metallicRoughnessMap, METALLIC_ROUGHNESS_MAP).bg;
    surface.metallic *= finish.x;
    surface.roughness *= finish.y;
#endif
#ifdef NORMAL_MAP
    vec3 bump = (texture(diorama_normalMap, NORMAL_MAP).xyz * 2.0 - 1.0) * vec3(diorama_factors.zz, 1);
    vec3 n = surface.normal;
    vec3 t = normalize(tangent.xyz - n * dot(n, tangent.xyz));
    surface.normal = normalize(mat3(t, cross(n, t) * sign(tangent.w), n) * bump);
#endif
#ifdef TWO_SIDED
    float side = gl_FrontFacing ? 1.0 : -1.0;
    surface.normal *= side;
    surface.geometricNormal *= side;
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
