#version 330
struct Band { vec2 range; int count; bool on; };
uniform Band bands[2] = Band[](Band(vec2(0.1, 0.7), -3, true), Band(vec2(1e-3, 2.5), 4, false));
uniform float weights[] = float[](0.25, 0.6);
uniform vec3 tint;
uniform float level, u_time;
uniform sampler2D image;
in vec2 uv;
out vec4 color;

void main() {
    float stripe = bands[0].on ? mix(bands[0].range.y, 1.0, sin(uv.x * 50.0 + u_time)) : 0.0;
    color = vec4(mix(tint, texture(image, uv).rgb, weights[0]) * stripe * level * GAIN, 1);
}
