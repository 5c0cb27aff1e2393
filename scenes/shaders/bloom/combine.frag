#version 330

// Each sampler takes the pass of its own name.
uniform sampler2D scene;
uniform sampler2D glow;
uniform float strength = 0.7; // [0, 3]

in vec2 uv;
out vec4 color;

void main() {
    vec3 light = texture(scene, uv).rgb + strength * texture(glow, uv).rgb;
    color = vec4(pow(1.0 - exp(-1.4 * light), vec3(1.0 / 2.2)), 1);
}
