#version 330
// Two outputs make two images: a colour and a normal map.

uniform sampler2D chemicals;

in vec2 uv;
out vec4 color;
out vec4 relief;

float height(float x, float y) {
    return smoothstep(0.05, 0.35, texture(chemicals, uv + vec2(x, y) / vec2(textureSize(chemicals, 0))).g);
}

void main() {
    color = vec4(mix(vec3(0.03, 0.3, 0.38), vec3(1.0, 0.72, 0.4), smoothstep(0.35, 0.6, height(0.0, 0.0))), 1);
    vec2 slope = vec2(height(-0.6, 0.0) - height(0.6, 0.0), height(0.0, -0.6) - height(0.0, 0.6));
    relief = vec4(normalize(vec3(slope, 0.6)) * 0.5 + 0.5, 1);
}
