// Fills lit.frag's varyings after a vertex shader of the user's. Each OWN_ macro is one that it passes on.

uniform mat4 diorama_unproject; // From clip space to the world's axes, with the eye at the origin.
uniform mat3 diorama_inverseView;
uniform mat3 diorama_worldNormalMatrix;
uniform vec2 diorama_resolution;

void takeVaryings() {
    // The position comes from the pixel, since a varying could be in any space. W is more exact than depth.
    vec2 place = gl_FragCoord.xy / diorama_resolution * 2.0 - 1.0;
    vec4 point = diorama_unproject * vec4(place, diorama_parallelEye.w != 0.0 ? gl_FragCoord.z : 0.0, 1);
    position = diorama_parallelEye.w != 0.0 ? point.xyz / point.w : point.xyz / gl_FragCoord.w;
#ifdef OWN_NORMAL
    normal = OWN_NORMAL;
#else
    normal = cross(dFdx(position), dFdy(position));
    normal *= (dot(normal, diorama_parallelEye.w != 0.0 ? -diorama_parallelEye.xyz : position) < 0.0) == gl_FrontFacing ? 1.0 : -1.0;
#endif
#if defined(UV) && defined(OWN_UV)
    uv = OWN_UV;
#endif
#if defined(UV1) && defined(OWN_UV1)
    uv1 = OWN_UV1;
#endif
#if defined(VERTEX_COLORS) && defined(OWN_COLOR)
    vertexColor = OWN_COLOR;
#ifdef SRGB_VERTEX_COLORS
    vertexColor.rgb = toLinear(vertexColor.rgb);
#endif
#elif defined(VERTEX_COLORS)
    vertexColor = vec4(1);
#endif
#ifdef DIORAMA_TRANSMISSION
    objectScale = 1.0;
#endif
#if defined(TANGENTS) && defined(OWN_UV)
    mat2x3 along = mat2x3(dFdx(position), dFdy(position)) * inverse(mat2(dFdx(OWN_UV), dFdy(OWN_UV)));
    tangent = vec4(along[0], dot(cross(normal, along[0]), along[1]) < 0.0 ? 1 : -1);
#elif defined(TANGENTS)
    tangent = vec4(dFdx(position), 1);
#endif
}
