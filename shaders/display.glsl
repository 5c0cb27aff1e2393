// Light to the colour that is written, as the scene's exposure and tone mapping ask.
#pragma once

#include "color.glsl"

uniform float diorama_exposure;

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
