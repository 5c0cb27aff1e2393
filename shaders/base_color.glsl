// The material's colour, times its texture and the mesh's colours.
// Each *_MAP is defined as the expression for that texture's coordinates.

#ifdef OWN_VERTEX
#define VARYING
#else
#define VARYING in
#endif
#include "varyings.glsl"
#include "color.glsl"

uniform vec4 diorama_baseColor;
uniform float diorama_alphaCutoff;
uniform sampler2D diorama_colorMap;
#if defined(UV) || defined(UV1)
uniform mat3 diorama_uvTransforms[5];
#endif

vec4 baseColor() {
    vec4 color = diorama_baseColor;
#if defined(COLOR_MAP) && defined(DECODES_COLOR_MAP)
    vec4 texel = texture(diorama_colorMap, COLOR_MAP);
    color *= vec4(toLinear(texel.rgb), texel.a);
#elif defined(COLOR_MAP)
    color *= texture(diorama_colorMap, COLOR_MAP);
#endif
#ifdef VERTEX_COLORS
    color *= vertexColor;
#endif
    return color;
}

// Called last, because a neighbour that is discarded has no derivatives left to give.
void applyMask(float alpha) {
#ifdef ALPHA_MASK
    if (alpha < diorama_alphaCutoff)
        discard;
#endif
}
