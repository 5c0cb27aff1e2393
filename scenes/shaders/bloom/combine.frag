#version 330
#include <diorama/color.glsl>

// Each sampler takes the pass of its own name.
uniform sampler2D scene;
uniform sampler2D glow;
uniform float strength = 0.7; // [0, 3]

in vec2 uv;
out vec4 color;

void main() {
    color = vec4(toSrgb(toneMapAces(texture(scene, uv).rgb + strength * texture(glow, uv).rgb)), 1);
}
