#version 450
#pragma diorama vulkan
// The vertex shader of every built-in material. Positions are relative to the eye, on the world's axes,
// so that floats hold them however far from the origin the scene lies.

in vec3 diorama_position;
in vec3 diorama_normal;
in vec2 diorama_uv;
in vec2 diorama_uv1;
in vec4 diorama_color;
in vec4 diorama_tangent;

// The instance's matrix.
in vec4 diorama_row0;
in vec4 diorama_row1;
in vec4 diorama_row2;

// The instance's paint: see frame/frame.hpp.
in vec4 diorama_row3;
in vec4 diorama_row4;
in vec4 diorama_row5;

#ifdef FILLS_PICTURE
uniform mat4 diorama_screenProjection;
#else
uniform mat4 diorama_relativeViewProjection;
#endif

#define VARYING out
#include "varyings.glsl"
#include "color.glsl"
#ifdef RIBBONS
#include "ribbon.glsl"
#endif

vec3 placed(vec4 local) {
    return vec3(dot(diorama_row0, local), dot(diorama_row1, local), dot(diorama_row2, local));
}

void passPaint() {
#if defined(COPY_COLOR) && defined(LINEAR)
    copyColor = vec4(toLinear(diorama_row3.rgb), diorama_row3.a);
#elif defined(COPY_COLOR)
    copyColor = diorama_row3;
#endif
#ifdef COPY_EMISSIVE
    copyEmissive = toLinear(diorama_row4.rgb);
#endif
#ifdef COPY_METALLIC
    copyMetallic = diorama_row5.x;
#endif
#ifdef COPY_ROUGHNESS
    copyRoughness = diorama_row5.y;
#endif
#ifdef FADES
    diorama_opacity = diorama_row5.z;
#endif
}

void main() {
    vec4 local = vec4(diorama_position, 1);
#ifdef OUTLINES
    // An eighth of an em more on each side, for the pixels that the glyph only touches.
    local.xy += vec2(gl_VertexIndex & 1, gl_VertexIndex >> 1) * 0.25 - 0.125;
    glyphPlace = local.xy;
    glyphCurves = ivec2(diorama_uv1);
#endif
    vec3 relative = placed(local);
#ifdef FILLS_PICTURE
    gl_Position = diorama_screenProjection * local;
#else
    gl_Position = diorama_relativeViewProjection * vec4(relative, 1);
#endif
#ifdef RIBBONS
    vec4 otherEnd = diorama_relativeViewProjection * vec4(placed(vec4(diorama_tangent.xyz, 1)), 1);
    gl_Position = ribbonCorner(gl_Position, otherEnd, diorama_uv, diorama_tangent.w);
#endif
    passPaint();

#ifdef NORMALS
    // The cofactors are the inverse transpose but for a factor, and a flattened object still has them.
    // The rows are scaled first so that products of two stay within a float's range.
    vec3 largest = max(abs(diorama_row0.xyz), max(abs(diorama_row1.xyz), abs(diorama_row2.xyz)));
    float scale = 1.0 / max(largest.x, max(largest.y, largest.z));
    mat3 rows = mat3(diorama_row0.xyz, diorama_row1.xyz, diorama_row2.xyz) * scale;
    mat3 cofactors = mat3(cross(rows[1], rows[2]), cross(rows[2], rows[0]), cross(rows[0], rows[1]));
    float handedness = dot(rows[0], cofactors[0]) < 0.0 ? -1.0 : 1.0;
    normal = normalize(diorama_normal * cofactors) * handedness;
#endif
#ifdef LIT
    position = relative;
#endif
#ifdef DIORAMA_TRANSMISSION
    objectScale = sqrt((dot(rows[0], rows[0]) + dot(rows[1], rows[1]) + dot(rows[2], rows[2])) / 3.0) / scale;
#endif
#ifdef TANGENTS
    tangent = vec4(normalize(diorama_tangent.xyz * rows), diorama_tangent.w * handedness);
#endif
#ifdef UV
    uv = diorama_uv;
#endif
#ifdef UV1
    uv1 = diorama_uv1;
#endif

#if defined(SRGB_VERTEX_COLORS) && defined(LINEAR)
    vertexColor = vec4(toLinear(diorama_color.rgb), diorama_color.a);
#elif defined(LINEAR_VERTEX_COLORS) && !defined(LINEAR)
    vertexColor = vec4(toSrgb(diorama_color.rgb), diorama_color.a);
#elif defined(VERTEX_COLORS)
    vertexColor = diorama_color;
#endif

#ifdef POINTS
    gl_PointSize = 3.0;
#endif
}
