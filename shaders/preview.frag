#version 450
#pragma diorama vulkan
// One of a frame's images, as the picture or as a thumbnail. It filters for itself, because a device need
// not filter floats and cannot filter whole numbers. SAMPLER is the image's type, and GAIN scales its values.

#define VARYING in
#include "varyings.glsl"
#include "color.glsl"

uniform SAMPLER diorama_colorMap;
uniform vec2 diorama_resolution;

out vec4 result;

#ifdef CUBE
// As a panorama, with -Z in the middle.
vec4 valueAt(vec2 place) {
    vec2 angles = vec2(place.x * 2.0 - 1.0, place.y) * 3.14159265;
    return vec4(textureLod(diorama_colorMap, vec3(sin(angles.x) * sin(angles.y), cos(angles.y), -cos(angles.x) * sin(angles.y)), 0.0));
}
#else
vec4 texel(ivec2 at) {
    ivec2 last = textureSize(diorama_colorMap, 0) - 1;
    at = clamp(at, ivec2(0), last);
#ifdef BOTTOM_UP
    at.y = last.y - at.y;
#endif
    return vec4(texelFetch(diorama_colorMap, at, 0));
}

vec4 valueAt(vec2 place) {
    vec2 size = vec2(textureSize(diorama_colorMap, 0));
#ifndef SAME_SIZE
    if (size != diorama_resolution) {
        vec2 at = place * size - 0.5;
        ivec2 corner = ivec2(floor(at));
        return mix(mix(texel(corner), texel(corner + ivec2(1, 0)), fract(at.x)),
                   mix(texel(corner + ivec2(0, 1)), texel(corner + 1), fract(at.x)), fract(at.y));
    }
#endif
    return texel(ivec2(gl_FragCoord.xy));
}
#endif

void main() {
#ifdef THUMBNAIL
    result = vec4(0);
    for (int i = 0; i < 9; ++i)
        result += clamp(valueAt(uv + vec2(i % 3 - 1, i / 3 - 1) / (3.0 * diorama_resolution)) * GAIN, 0.0, 1.0) / 9.0;
#else
    result = valueAt(uv) * GAIN;
#endif
#ifdef AS_LIGHT
    result.rgb = any(isnan(result)) ? vec3(0) : min(toLinear(max(result.rgb, 0.0) / max(result.a, 1e-3)) * result.a, 1e3);
#endif
#ifdef DEPTH
    result = vec4(result.rrr, 1);
#endif
}
