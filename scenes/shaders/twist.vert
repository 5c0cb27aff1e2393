#version 450

layout(set = 0, binding = 0) uniform Camera {
    mat4 view;
    mat4 proj;
} camera;

layout(push_constant) uniform Push {
    mat4 model;
    float twist; // [-3, 3]
} push;

layout(location = 0) in vec3 inPosition;
layout(location = 1) in vec3 inNormal;
layout(location = 2) in vec2 inUV;

layout(location = 0) out vec3 outNormal;
layout(location = 1) out vec2 outUV;

void main() {
    float angle = inPosition.y * push.twist;
    mat3 turn = mat3(cos(angle), 0, -sin(angle), 0, 1, 0, sin(angle), 0, cos(angle));
    // Twisting leans each side over, by more the further it is from the axis.
    vec3 leaning = inNormal - vec3(0, push.twist * dot(inNormal.xz, vec2(inPosition.z, -inPosition.x)), 0);
    outNormal = mat3(push.model) * turn * leaning;
    outUV = inUV;
    gl_Position = camera.proj * camera.view * push.model * vec4(turn * inPosition, 1);
}
