#version 450
#pragma diorama vulkan
// The environment, seen behind the scene.

#define VARYING in
#include "varyings.glsl"
#include "color.glsl"
#include "environment.glsl"

uniform mat3 diorama_skyMatrix;
uniform sampler2D diorama_colorMap;

out vec4 result;

void main() {
    vec3 direction = diorama_unturned(normalize(diorama_skyMatrix * vec3(uv * 2.0 - 1.0, 1)));
#ifdef COLOR_MAP
    vec3 light = textureLod(diorama_colorMap, diorama_panoramaUv(direction), 0.0).rgb;
#else
    vec3 light = diorama_studio(direction, 0.5);
#endif
    result = vec4(toDisplay(light * diorama_environmentIntensity), 1);
}
