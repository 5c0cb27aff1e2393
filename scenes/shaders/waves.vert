#version 330

uniform mat4 model;
uniform mat4 viewProjection;
uniform float time;
uniform float swell = 0.05; // [0, 0.2]

in vec4 position;
out vec3 normal;

void main() {
    vec4 world = model * position;
    vec2 slope = vec2(0);
    for (float i = 0.0; i < 7.0; ++i) {
        vec2 wave = vec2(cos(i * 2.1), sin(i * 2.1)) * (1.3 + i * 0.9);
        float phase = dot(wave, world.xz) + time * sqrt(length(wave)) * 1.5;
        float height = swell / (1.0 + i * 0.8);
        world.y += height * sin(phase);
        slope += height * cos(phase) * wave;
    }
    normal = vec3(-slope.x, 1, -slope.y);
    gl_Position = viewProjection * world;
}
