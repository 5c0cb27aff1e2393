// <diorama/lit.glsl>: the scene's lights, shadows and environment on a surface. The material is glTF's
// metallic-roughness one, from appendix B of its specification. Names that are not for users start with diorama_.
#pragma once

#include "color.glsl"
#include "environment.glsl"
#if DIORAMA_LIGHT_COUNT > 0
#include "lights.glsl"
#endif

uniform vec4 diorama_parallelEye; // Where all rays are parallel, the way to the eye and 1.
#ifndef DIORAMA_FROM_EYE
uniform vec3 diorama_cameraPosition;
#endif
uniform sampler2D diorama_reflectanceTable;

// In world space and linear light.
struct LitSurface {
    vec3 position;
    vec3 normal;
    vec3 geometricNormal; // Before any normal map. Shadows are looked up from a little way along it.
    vec3 color;
    float metallic;
    float roughness;
    float occlusion; // 1 where the environment is not hidden.
    vec3 emissive;
};

LitSurface litSurface(vec3 position, vec3 normal) {
    return LitSurface(position, normalize(normal), normalize(normal), vec3(1), 0.0, 0.5, 1.0, vec3(0));
}

struct diorama_Finish {
    vec3 color;
    float metallic;
    float roughness;
    vec3 reflectance; // Of what is not metal, head on.
    float specular;   // Scales all that it reflects.
};

// How light that arrives is shared out.
struct diorama_Shares {
    vec3 reflected;
    vec3 entering;
};

float diorama_largest(vec3 c) {
    return max(c.r, max(c.g, c.b));
}

// Schlick's share of the way from the head-on reflectance to 1.
float diorama_grazing(float cosine) {
    float slant = 1.0 - abs(cosine);
    return slant * slant * slant * slant * slant;
}

// GGX's distribution times its visibility.
float diorama_highlight(float roughness, vec3 n, vec3 v, vec3 l, vec3 h) {
    float nl = max(dot(n, l), 0.0);
    float nv = abs(dot(n, v));
    float nh = max(dot(n, h), 0.0);
    float a2 = roughness * roughness * roughness * roughness;
    float spread = nh * nh * (a2 - 1.0) + 1.0;
    return a2 / (diorama_pi * spread * spread * (nl + sqrt(a2 + (1.0 - a2) * nl * nl)) * (nv + sqrt(a2 + (1.0 - a2) * nv * nv)));
}

// See reflectanceTable() in src/assets/environment.hpp.
vec3 diorama_tabled(float nv, float roughness) {
    return textureLod(diorama_reflectanceTable, (vec2(nv, roughness) * 31.0 + 0.5) / 32.0, 0.0).rgb;
}

// The share of the surroundings' light that is reflected. It starts from Schlick's term, damped on rough surfaces.
vec3 diorama_albedo(vec3 reflectance, float specular, float nv, float roughness) {
    vec3 fresnel = mix(reflectance, max(vec3(1.0 - roughness), reflectance), diorama_grazing(nv));
#ifdef DIORAMA_ENVIRONMENT_MAP
    // The split sum, and what bounces between the facets before it leaves (Fdez-Aguera, 2019).
    vec2 terms = diorama_tabled(nv, roughness).rg;
    vec3 mean = specular * mix(reflectance, vec3(1), 1.0 / 21.0);
    return specular * (fresnel * terms.x + terms.y) / (1.0 - mean * (1.0 - terms.x - terms.y));
#else
    return specular * fresnel; // The studio's blur is only a formula too.
#endif
}

#ifdef DIORAMA_LAYERS
#include "layers.glsl"
#endif
#ifdef DIORAMA_TRANSMISSION
#include "glass.glsl"
#endif

diorama_Shares diorama_share(diorama_Finish finish, vec3 ofDielectric, vec3 ofMetal) {
#ifdef DIORAMA_IRIDESCENCE
    ofDielectric = mix(ofDielectric, layers.filmOnDielectric, layers.iridescence);
    ofMetal = mix(ofMetal, layers.filmOnMetal, layers.iridescence);
#endif
    return diorama_Shares(mix(ofDielectric, ofMetal, finish.metallic),
                          finish.color * ((1.0 - finish.metallic) * (1.0 - diorama_largest(ofDielectric))));
}

vec3 diorama_brdf(diorama_Finish finish, vec3 n, vec3 v, vec3 l) {
    vec3 h = normalize(v + l + vec3(0, 1e-7, 0));
    float grazing = diorama_grazing(dot(v, h));
    diorama_Shares shares = diorama_share(finish, finish.specular * mix(finish.reflectance, vec3(1), grazing), mix(finish.color, vec3(1), grazing));
#ifdef DIORAMA_ANISOTROPY
    float highlight = brushedHighlight(finish.roughness, n, v, l, h);
#else
    float highlight = diorama_highlight(finish.roughness, n, v, l, h);
#endif
    float nl = max(dot(n, l), 0.0);
#ifdef DIORAMA_TRANSMISSION
    vec3 light = shares.reflected * highlight * nl + mix(shares.entering * (nl / diorama_pi), lampThroughGlass(finish, n, v, l), layers.transmission);
#else
    vec3 light = (shares.reflected * highlight + shares.entering / diorama_pi) * nl;
#endif
#ifdef DIORAMA_LAYERS
    light = lampOnLayers(light, n, v, l, h);
#endif
    return light;
}

// The shares add up to 1, so a white surface in even light is as bright as that light.
vec3 diorama_ambient(diorama_Finish finish, LitSurface surface, vec3 v) {
    vec3 n = surface.normal;
    float nv = abs(dot(n, v));
    diorama_Shares shares = diorama_share(finish, diorama_albedo(finish.reflectance, finish.specular, nv, finish.roughness),
                                          diorama_albedo(finish.color, 1.0, nv, finish.roughness));
#ifdef DIORAMA_ANISOTROPY
    vec3 mirror = reflect(-v, brushedNormal(finish.roughness, n, v));
#else
    vec3 mirror = reflect(-v, n);
#endif
#ifndef DIORAMA_ENVIRONMENT_MAP
    // Released scenes were lit in the studio this way, and keep their pictures.
    shares.entering = (1.0 - shares.reflected) * finish.color * (1.0 - finish.metallic);
    mirror = normalize(mix(mirror, n, finish.roughness * finish.roughness * 0.9));
#endif
    vec3 diffuse = diorama_surroundings(n, 1.0);
#ifdef DIORAMA_TRANSMISSION
    vec3 entering = mix(diffuse, seenThroughGlass(finish.roughness, surface.position, n, v), layers.transmission);
#else
    vec3 entering = diffuse;
#endif
    vec3 light = shares.reflected * diorama_surroundings(mirror, finish.roughness) + shares.entering * entering;
#ifdef DIORAMA_LAYERS
    light = surroundingsOnLayers(light, diffuse, v);
#endif
    return light * surface.occlusion;
}

#if DIORAMA_LIGHT_COUNT > 0
vec3 diorama_lamp(int index, bool hasShadows, diorama_Finish finish, LitSurface surface, vec3 v) {
    vec3 l;
    vec3 light = diorama_incomingLight(diorama_lights[index], hasShadows, surface.position, surface.geometricNormal, l);
    light *= diorama_brdf(finish, surface.normal, v, l);
    diorama_report("from light #", light);
    return light;
}
#endif

// The light that leaves it for the camera.
vec3 litShade(LitSurface surface) {
#ifndef DIORAMA_FROM_EYE
    surface.position -= diorama_cameraPosition;
#endif
    // A perfect mirror would show a point of light in no pixel at all.
    diorama_Finish finish = diorama_Finish(surface.color, surface.metallic, max(surface.roughness, 0.045), vec3(0.04), 1.0);
    vec3 v = diorama_parallelEye.w != 0.0 ? diorama_parallelEye.xyz : normalize(-surface.position);
#ifdef DIORAMA_LAYERS
    viewLayers(finish, surface, v);
#endif
    vec3 light = diorama_ambient(finish, surface, v);
    // These are for the probe, and are otherwise taken out.
    diorama_report("color", surface.color);
    diorama_report("normal", surface.normal);
    diorama_report("metallic", surface.metallic);
    diorama_report("roughness", surface.roughness);
    diorama_report("occlusion", surface.occlusion);
    diorama_report("emissive", surface.emissive);
    diorama_report("from the environment", light);
    // Written out for each, since in a loop a driver on the CPU looks up shadows for them all.
#define DIORAMA_LIGHT(index, hasShadows) light += diorama_lamp(index, hasShadows, finish, surface, v);
    DIORAMA_LIGHTS
    return light + surface.emissive;
}
