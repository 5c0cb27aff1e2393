#version 450
#pragma diorama vulkan
// glTF's metallic-roughness material, from appendix B of its specification.

#include "base_color.glsl"
#include "display.glsl"
#include "environment.glsl"
#if LIGHT_COUNT > 0
#include "lights.glsl"
#endif

uniform vec4 diorama_factors;     // metallic, roughness, normal scale, occlusion strength
uniform vec3 diorama_emissive;
uniform vec4 diorama_parallelEye; // Where all rays are parallel, the way to the eye and 1.
uniform sampler2D diorama_metallicRoughnessMap;
uniform sampler2D diorama_normalMap;
uniform sampler2D diorama_occlusionMap;
uniform sampler2D diorama_emissiveMap;

out vec4 result;

struct Material {
    vec3 diffuse;
    vec3 reflectance; // Head on.
    float roughness;
};

vec3 brdf(Material material, vec3 n, vec3 v, vec3 l) {
    vec3 h = normalize(v + l + vec3(0, 1e-7, 0));
    float nl = max(dot(n, l), 0.0);
    float nv = abs(dot(n, v));
    float nh = max(dot(n, h), 0.0);
    float alpha = material.roughness * material.roughness;
    float a2 = alpha * alpha;

    float spread = nh * nh * (a2 - 1.0) + 1.0;
    float distribution = a2 / (pi * spread * spread);
    float visibility = 1.0 / ((nl + sqrt(a2 + (1.0 - a2) * nl * nl)) * (nv + sqrt(a2 + (1.0 - a2) * nv * nv)));
    float slant = 1.0 - abs(dot(v, h));
    float grazing = slant * slant * slant * slant * slant;
    vec3 specular = mix(material.reflectance, vec3(1), grazing) * distribution * visibility;
    return ((1.0 - mix(0.04, 1.0, grazing)) * material.diffuse / pi + specular) * nl;
}

// Schlick's Fresnel term, damped on rough surfaces, shares the light between reflection and diffusion.
// The shares add up to 1, so a white surface in even light is as bright as that light.
vec3 ambient(Material material, vec3 n, vec3 v) {
    float slant = 1.0 - abs(dot(n, v));
    float grazing = slant * slant * slant * slant * slant;
    vec3 reflected = mix(material.reflectance, max(vec3(1.0 - material.roughness), material.reflectance), grazing);
    // A rough surface reflects from nearer its normal than a mirror does.
    vec3 mirror = normalize(mix(reflect(-v, n), n, material.roughness * material.roughness * 0.9));
    return reflected * surroundings(mirror, material.roughness) + (1.0 - reflected) * material.diffuse * surroundings(n, 1.0);
}

void main() {
    vec4 color = baseColor();
    vec2 finish = diorama_factors.xy;
#ifdef METALLIC_ROUGHNESS_MAP
    finish *= texture(diorama_metallicRoughnessMap, METALLIC_ROUGHNESS_MAP).bg;
#endif
    // A perfect mirror would show a point of light in no pixel at all.
    Material material = Material(color.rgb * (1.0 - finish.x), mix(vec3(0.04), color.rgb, finish.x), max(finish.y, 0.045));

    vec3 surfaceNormal = normalize(normal);
    vec3 n = surfaceNormal;
#ifdef NORMAL_MAP
    vec3 bump = (texture(diorama_normalMap, NORMAL_MAP).xyz * 2.0 - 1.0) * vec3(diorama_factors.zz, 1);
    vec3 t = normalize(tangent.xyz - n * dot(n, tangent.xyz));
    n = normalize(mat3(t, cross(n, t) * sign(tangent.w), n) * bump);
#endif
#ifdef TWO_SIDED
    float side = gl_FrontFacing ? 1.0 : -1.0;
    n *= side;
    surfaceNormal *= side;
#endif
    vec3 v = diorama_parallelEye.w != 0.0 ? diorama_parallelEye.xyz : normalize(-position);

    vec3 light = ambient(material, n, v);
#ifdef OCCLUSION_MAP
    light *= mix(1.0, texture(diorama_occlusionMap, OCCLUSION_MAP).r, diorama_factors.w);
#endif
#if LIGHT_COUNT > 0
    for (int i = 0; i < LIGHT_COUNT; ++i) {
        vec3 l;
        vec3 incoming = incomingLight(diorama_lights[i], position, surfaceNormal, l);
        light += incoming * brdf(material, n, v, l);
    }
#endif
#ifdef EMISSIVE_MAP
    light += diorama_emissive * texture(diorama_emissiveMap, EMISSIVE_MAP).rgb;
#else
    light += diorama_emissive;
#endif

    result = vec4(toDisplay(light), color.a);
    applyMask(color.a);
}
