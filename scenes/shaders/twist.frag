#version 450

layout(constant_id = 0) const int BANDS = 3;

layout(set = 1, binding = 0) uniform texture2D albedo;
layout(set = 1, binding = 1) uniform sampler smoothly;
layout(set = 1, binding = 2) uniform Look {
    vec3 shadowColor;
};

layout(location = 0) in vec3 inNormal;
layout(location = 1) in vec2 inUV;

layout(location = 0) out vec4 outColor;

void main() {
    float light = 0.5 + 0.5 * dot(normalize(inNormal), normalize(vec3(-0.3, 0.6, 0.8)));
    float band = ceil(light * BANDS) / BANDS;
    outColor = vec4(texture(sampler2D(albedo, smoothly), inUV).rgb * mix(shadowColor, vec3(1.15), band), 1);
}
