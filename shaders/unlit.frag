#version 450
#pragma diorama vulkan

#include "base_color.glsl"
#include "color.glsl"

uniform vec3 diorama_emissive;

out vec4 result;

void main() {
    result = baseColor();
#ifdef GLOWS
    result.rgb += diorama_emissive;
#endif
    diorama_report("color", result);
#ifdef LINEAR
    result.rgb = toSrgb(result.rgb);
#endif
    applyMask(result.a);
}
