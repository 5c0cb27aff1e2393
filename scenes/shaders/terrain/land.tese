#version 410
#include "height.glsl"

layout(quads, fractional_even_spacing, ccw) in;

uniform mat4 viewProjection;

in vec3 point[];
out vec3 place;

void main() {
    place = mix(mix(point[0], point[1], gl_TessCoord.x), mix(point[3], point[2], gl_TessCoord.x), gl_TessCoord.y);
    place.y = max(height(place.xz, 5), seaLevel);
    gl_Position = viewProjection * vec4(place, 1);
}
