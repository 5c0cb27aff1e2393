// <diorama/color.glsl>: between linear light and the colours that are shown.
#pragma once

vec3 toLinear(vec3 srgb) {
    return mix(srgb / 12.92, pow((max(srgb, 0.0) + 0.055) / 1.055, vec3(2.4)), greaterThan(srgb, vec3(0.04045)));
}

vec3 toSrgb(vec3 light) {
    return mix(light * 12.92, 1.055 * pow(max(light, 0.0), vec3(1.0 / 2.4)) - 0.055, greaterThan(light, vec3(0.0031308)));
}

// Khronos PBR Neutral: base colours come out as they went in, and only highlights are compressed.
vec3 toneMap(vec3 light) {
    const float reflectance = 0.04;
    const float knee = 0.8 - reflectance;
    const float desaturation = 0.15;

    float least = min(light.r, min(light.g, light.b));
    light -= least < 2.0 * reflectance ? least - least * least / (4.0 * reflectance) : reflectance;
    float peak = max(max(light.r, knee), max(light.g, light.b));
    float compressed = 1.0 - (1.0 - knee) * (1.0 - knee) / (peak + 1.0 - 2.0 * knee);
    float kept = 1.0 / (desaturation * (peak - compressed) + 1.0);
    return mix(vec3(compressed), light * (compressed / peak), kept);
}

// Stephen Hill's fit to the ACES reference and output transforms: more contrast, and highlights go to white.
vec3 toneMapAces(vec3 light) {
    const mat3 toAces = mat3(0.59719, 0.076, 0.0284, 0.35458, 0.90834, 0.13383, 0.04823, 0.01566, 0.83777);
    const mat3 fromAces = mat3(1.60475, -0.10208, -0.00327, -0.53108, 1.10813, -0.07276, -0.07367, -0.00605, 1.07602);
    // The curve darkens by about this much, and it is made up for so that scenes need no other exposure.
    vec3 x = toAces * light / 0.6;
    return clamp(fromAces * ((x * (x + 0.0245786) - 0.000090537) / (x * (0.983729 * x + 0.432951) + 0.238081)), 0.0, 1.0);
}

uniform float diorama_exposure;

// As the scene's "exposure" and "toneMapping" ask.
vec3 toDisplay(vec3 light) {
    light *= diorama_exposure;
#if defined(DIORAMA_TONE_LINEAR)
    return light;
#elif defined(DIORAMA_TONE_NONE)
    return toSrgb(light);
#elif defined(DIORAMA_TONE_ACES)
    return toSrgb(toneMapAces(light));
#else
    return toSrgb(toneMap(light));
#endif
}
