#version 330
#include <diorama/color.glsl>

uniform sampler2D gbufferNormal;
uniform sampler2D gbufferPaint;
uniform sampler2D occlusion;

in vec2 uv;
out vec4 color;

void main() {
    vec3 normal = texture(gbufferNormal, uv).xyz;
    float open = 0.0;
    for (int i = 0; i < 4; ++i)
        open += texture(occlusion, uv + (vec2(i % 2, i / 2) * 2.0 - 1.0) / vec2(textureSize(occlusion, 0))).r / 4.0;
    vec3 sky = mix(vec3(0.25, 0.22, 0.2), vec3(0.55, 0.65, 0.8), normal.y * 0.5 + 0.5);
    vec3 sun = vec3(0.55, 0.42, 0.28) * max(dot(normal, normalize(vec3(-1, 2, 2))), 0.0);
    color = vec4(toSrgb(texture(gbufferPaint, uv).rgb * (sky + sun) * open), 1);
}
