#version 410

uniform mat4 model;

in vec4 position;
out vec3 corner;

void main() {
    corner = (model * position).xyz;
}
