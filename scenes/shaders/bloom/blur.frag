#version 330
// Each run spreads the light further. The first reads the scene, and the others the run before.

uniform sampler2D source;
uniform int iteration;
uniform vec2 resolution;
uniform float threshold = 0.8; // [0, 4]
uniform float radius = 1.0;    // [0, 3]

in vec2 uv;
out vec4 color;

void main() {
    vec2 reach = radius * pow(1.7, float(iteration)) / 500.0 * vec2(resolution.y / resolution.x, 1);
    color = vec4(0);
    for (int i = 0; i < 8; ++i) {
        float angle = 0.7854 * float(i) + float(iteration);
        vec4 light = texture(source, uv + reach * vec2(cos(angle), sin(angle)) * (i % 2 == 0 ? 1.0 : 0.5));
        color += (iteration == 0 ? clamp(light - threshold, 0.0, 20.0) : light) / 8.0;
    }
    if (iteration > 0) // Keeping some of the narrower blur gives the glow a bright core.
        color = mix(color, texture(source, uv), 0.35);
}
