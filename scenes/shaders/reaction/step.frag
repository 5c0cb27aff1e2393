#version 330
// One step of the Gray-Scott model: red is the food, and green is what eats it.

#include "../noise.glsl"

uniform sampler2D chemicals;
uniform vec2 resolution;
uniform int frame;
uniform float feed = 0.037; // [0.01, 0.08]
uniform float kill = 0.06;  // [0.04, 0.07]

out vec2 next;

vec2 at(int x, int y) {
    return texture(chemicals, (gl_FragCoord.xy + vec2(x, y)) / resolution).rg;
}

void main() {
    vec2 here = at(0, 0);
    vec2 spread = 0.2 * (at(-1, 0) + at(1, 0) + at(0, -1) + at(0, 1)) +
                  0.05 * (at(-1, -1) + at(1, -1) + at(-1, 1) + at(1, 1)) - here;
    float eaten = here.r * here.g * here.g;
    next = here + spread * vec2(1.0, 0.5) + vec2(feed * (1.0 - here.r) - eaten, eaten - (feed + kill) * here.g);
    if (frame == 0)
        next = vec2(1.0, step(0.95, hash3(vec3(floor(gl_FragCoord.xy / 6.0), 1)).x));
}
