#version 330
in vec3 aPos;
in vec2 place;
uniform mat4 toClip;
out vec2 uv;

void main() {
    uv = place;
    gl_Position = toClip * vec4(aPos, 1);
}
