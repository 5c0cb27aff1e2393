#version 450
#pragma diorama vulkan
// The world-space normal as a colour: +X is red, +Y green and +Z blue.

#define VARYING in
#include "varyings.glsl"

out vec4 result;

void main() {
    diorama_report("normal", normalize(normal));
    result = vec4(normalize(normal) * 0.5 + 0.5, 1);
}
