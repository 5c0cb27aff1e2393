#version 330
// How much of the sky a point sees, judged by how far its neighbours in the picture rise above its surface.

uniform sampler2D gbufferPlace;
uniform sampler2D gbufferNormal;
uniform vec2 resolution;
uniform float radius = 0.5; // [0.1, 1.5]

in vec2 uv;
out float open;

void main() {
    vec3 here = texture(gbufferPlace, uv).xyz;
    vec3 normal = texture(gbufferNormal, uv).xyz;
    // The spiral turns from pixel to pixel in a 4x4 tile, which the next pass averages.
    float turn = dot(mod(floor(gl_FragCoord.xy), 4.0), vec2(5, 4)) * 0.3927;
    float hidden = 0.0;
    for (float i = 0.5; i < 20.0; ++i) {
        vec2 offset = vec2(cos(turn + i * 2.4), sin(turn + i * 2.4)) * (i / 20.0) * radius * 0.22;
        vec3 toward = texture(gbufferPlace, uv + offset * resolution.y / resolution).xyz - here;
        float distance = length(toward) + 1e-4;
        hidden += max(dot(normal, toward) / distance - 0.1, 0.0) * (1.0 - smoothstep(radius, 2.0 * radius, distance));
    }
    open = exp(-hidden / 4.5);
}
