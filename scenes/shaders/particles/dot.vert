#version 430
#include "particle.glsl"

uniform mat4 mvp;
uniform vec2 resolution;

out vec4 color;

void main() {
    Particle particle = particles[gl_VertexID];
    gl_Position = mvp * vec4(particle.position * 0.95, 1);
    gl_PointSize = max(1.0, resolution.y / 400.0);
    // A point is never under a pixel, so in a small picture each is fainter.
    float strength = 0.35 * pow(min(1.0, resolution.y / 400.0), 2.0);
    color = vec4(mix(vec3(0.15, 0.4, 1.0), vec3(1.0, 0.5, 0.15), smoothstep(0.1, 0.4, particle.speed)), strength);
}
