#version 330

in vec3 position;
in vec3 normal;
out vec3 direction;

void main() {
    direction = normal;
    gl_Position = vec4(position, 1);
}
