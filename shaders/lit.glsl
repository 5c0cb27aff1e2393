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
    vec3 diffuse;
    vec3 reflectance; // Head on.
    float roughness;
};

vec3 diorama_brdf(diorama_Finish finish, vec3 n, vec3 v, vec3 l) {
    vec3 h = normalize(v + l + vec3(0, 1e-7, 0));
    float nl = max(dot(n, l), 0.0);
    float nv = abs(dot(n, v));
    float nh = max(dot(n, h), 0.0);
    float alpha = finish.roughness * finish.roughness;
    float a2 = alpha * alpha;

    float spread = nh * nh * (a2 - 1.0) + 1.0;
    float distribution = a2 / (diorama_pi * spread * spread);
    float visibility = 1.0 / ((nl + sqrt(a2 + (1.0 - a2) * nl * nl)) * (nv + sqrt(a2 + (1.0 - a2) * nv * nv)));
    float slant = 1.0 - abs(dot(v, h));
    float grazing = slant * slant * slant * slant * slant;
    vec3 specular = mix(finish.reflectance, vec3(1), grazing) * distribution * visibility;
    return ((1.0 - mix(0.04, 1.0, grazing)) * finish.diffuse / diorama_pi + specular) * nl;
}

// Schlick's Fresnel term, damped on rough surfaces, shares the light between reflection and diffusion.
// The shares add up to 1, so a white surface in even light is as bright as that light.
vec3 diorama_ambient(diorama_Finish finish, vec3 n, vec3 v) {
    float slant = 1.0 - abs(dot(n, v));
    float grazing = slant * slant * slant * slant * slant;
    vec3 reflected = mix(finish.reflectance, max(vec3(1.0 - finish.roughness), finish.reflectance), grazing);
    // A rough surface reflects from nearer its normal than a mirror does.
    vec3 mirror = normalize(mix(reflect(-v, n), n, finish.roughness * finish.roughness * 0.9));
    return reflected * diorama_surroundings(mirror, finish.roughness) + (1.0 - reflected) * finish.diffuse * diorama_surroundings(n, 1.0);
}

// The light that leaves it for the camera.
vec3 litShade(LitSurface surface) {
#ifndef DIORAMA_FROM_EYE
    surface.position -= diorama_cameraPosition;
#endif
    // A perfect mirror would show a point of light in no pixel at all.
    diorama_Finish finish = diorama_Finish(surface.color * (1.0 - surface.metallic),
                                           mix(vec3(0.04), surface.color, surface.metallic), max(surface.roughness, 0.045));
    vec3 v = diorama_parallelEye.w != 0.0 ? diorama_parallelEye.xyz : normalize(-surface.position);
    vec3 light = diorama_ambient(finish, surface.normal, v) * surface.occlusion;
    // These are for the probe, and are otherwise taken out.
    diorama_report("color", surface.color);
    diorama_report("normal", surface.normal);
    diorama_report("metallic", surface.metallic);
    diorama_report("roughness", surface.roughness);
    diorama_report("occlusion", surface.occlusion);
    diorama_report("emissive", surface.emissive);
    diorama_report("from the environment", light);
#if DIORAMA_LIGHT_COUNT > 0
    for (int i = 0; i < DIORAMA_LIGHT_COUNT; ++i) {
        vec3 l;
        vec3 incoming = diorama_incomingLight(diorama_lights[i], surface.position, surface.geometricNormal, l);
        light += incoming * diorama_brdf(finish, surface.normal, v, l);
        diorama_report("from light #", incoming * diorama_brdf(finish, surface.normal, v, l));
    }
#endif
    return light + surface.emissive;
}
