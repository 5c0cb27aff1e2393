#version 450
#pragma diorama vulkan

#include "base_color.glsl"
#include "color.glsl"

out vec4 result;

void main() {
    result = baseColor();
    diorama_report("color", result);
#ifdef LINEAR
    result.rgb = toSrgb(result.rgb);
#endif
    applyMask(result.a);
}
