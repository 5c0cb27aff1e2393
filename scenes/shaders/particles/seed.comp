#version 430
#include "particle.glsl"

layout(local_size_x = 64) in;

void main() {
    // Multiples of these three fractions of 2^32 spread evenly through a cube.
    uint i = gl_GlobalInvocationID.x;
    vec3 even = vec3(i * uvec3(3518319155u, 2882110345u, 2360945575u)) / 4294967296.0;
    particles[i].position = (even - 0.5) * 2.0;
}
