#version 410
#include "height.glsl"

uniform vec3 cameraPosition;

in vec3 place;
out vec4 color;

void main() {
    float h = height(place.xz, 7);
    vec3 normal = normalize(vec3(h - height(place.xz + vec2(0.01, 0), 7), 0.01, h - height(place.xz + vec2(0, 0.01), 7)));
    vec3 ground = mix(vec3(0.42, 0.37, 0.33), vec3(0.3, 0.42, 0.2), smoothstep(0.55, 0.8, normal.y - h * 0.3));
    ground = mix(ground, vec3(1), smoothstep(1.45, 1.55, h + normal.y * 0.7));
    vec3 lit = ground * (vec3(0.36, 0.42, 0.55) + vec3(0.85, 0.72, 0.55) * max(dot(normal, vec3(-0.77, 0.55, 0.32)), 0.0));
    if (h < seaLevel)
        lit = mix(vec3(0.16, 0.35, 0.5), vec3(0.3, 0.55, 0.58), exp(h * 9.0));
    color = vec4(mix(lit, vec3(0.765, 0.827, 0.89), smoothstep(3.0, 29.0, distance(cameraPosition, place))), 1);
}
