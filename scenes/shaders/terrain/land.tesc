#version 410

layout(vertices = 4) out;

uniform vec3 cameraPosition;
uniform float detail = 90.0; // [5, 300]

in vec3 corner[];
out vec3 point[];

// It depends only on the edge, so the patches on either side agree and leave no crack.
float level(int a, int b) {
    return max(detail / distance(cameraPosition, (corner[a] + corner[b]) / 2.0), 1.0);
}

void main() {
    point[gl_InvocationID] = corner[gl_InvocationID];
    gl_TessLevelOuter = float[](level(3, 0), level(0, 1), level(1, 2), level(2, 3));
    gl_TessLevelInner = float[](level(0, 2), level(0, 2));
}
