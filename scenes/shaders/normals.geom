#version 330

layout(points) in;
layout(line_strip, max_vertices = 2) out;

uniform mat4 mvp;
uniform float reach = 0.07; // [0, 0.3]

in vec3 direction[];
out vec3 color;

void main() {
    for (int end = 0; end < 2; ++end) {
        color = (direction[0] * 0.4 + 0.6) * (end == 0 ? 0.6 : 1.15);
        gl_Position = mvp * (gl_in[0].gl_Position + vec4(direction[0] * reach * float(end), 0));
        EmitVertex();
    }
}
