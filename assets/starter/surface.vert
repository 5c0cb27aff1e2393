#version 330

// Inputs and matrices are matched by their names.
in vec3 position;
in vec3 normal;
in vec2 uv;

uniform mat4 model;
uniform mat4 view;
uniform mat4 projection;
uniform mat3 normalMatrix;

out vec3 worldPosition;
out vec3 worldNormal;
out vec2 texCoord;

void main() {
    worldPosition = vec3(model * vec4(position, 1.0));
    worldNormal = normalMatrix * normal;
    texCoord = uv;
    gl_Position = projection * view * vec4(worldPosition, 1.0);
}
