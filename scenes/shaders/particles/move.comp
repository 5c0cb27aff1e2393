#version 430
#include "particle.glsl"

layout(local_size_x = 64) in;

uniform float timeDelta;
uniform float pace = 9.0;      // [0, 20]
uniform float friction = 0.14; // [0.1, 0.3]

// Thomas's cyclically symmetric attractor.
vec3 flow(vec3 p) {
    return sin(p.yzx * 3.0) / 3.0 - friction * p;
}

void main() {
    uint i = gl_GlobalInvocationID.x;
    vec3 p = particles[i].position;
    float dt = pace * timeDelta;
    vec3 velocity = flow(p + 0.5 * dt * flow(p));
    particles[i] = Particle(p + dt * velocity, length(velocity));
}
