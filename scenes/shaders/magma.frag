#version 330
// There is no vertex shader: Diorama supplies these three varyings by their names.

#include "noise.glsl"

in vec3 localPosition;
in vec3 normal;
in vec3 viewDirection;

uniform vec3 glowColor;
uniform float cells; // [1, 16]
uniform float heat;  // [0, 2]

out vec4 color;

void main() {
    vec3 n = normalize(normal);
    float rough = valueNoise(localPosition * 30.0);
    float wall = cellWall(localPosition * cells + 0.12 * rough);
    float rim = pow(1.0 - max(dot(n, normalize(viewDirection)), 0.0), 3.0);

    vec3 crust = vec3(0.13, 0.11, 0.13) * (0.6 + 0.5 * rough) * (0.7 + 0.9 * max(dot(n, vec3(-0.45, 0.75, 0.48)), 0.0));
    vec3 glow = glowColor * (exp(-wall * 11.0) * 1.3 + rim * 0.55) + vec3(0.6, 0.6, 0.35) * exp(-wall * 38.0);
    color = vec4(crust + glow * heat, 1.0);
#ifdef LINEAR
    color.rgb = pow(color.rgb, vec3(2.2));
#endif
}
