// The material's colour, times its texture and the mesh's colours.
// Each *_MAP is defined as the expression for that texture's coordinates.

#ifdef OWN_VERTEX
#define VARYING
#else
#define VARYING in
#endif
#include "varyings.glsl"
#include "color.glsl"
#ifdef OUTLINES
#include "outline.glsl"
#endif

#ifdef LINEAR
#define diorama_baseColor diorama_linearColor
#endif
uniform vec4 diorama_baseColor;
uniform float diorama_alphaCutoff;
uniform sampler2D diorama_colorMap;
uniform sampler2D diorama_opacityMap;
#ifdef MAP_COUNT
uniform mat3 diorama_uvTransforms[MAP_COUNT];
#endif

vec4 baseColor() {
    vec4 color = diorama_baseColor;
#ifdef COPY_COLOR
    color = copyColor;
#endif
#ifdef OUTLINES
    color.a *= outlineCoverage(glyphPlace, glyphCurves);
#endif
#if defined(COLOR_MAP) && defined(DECODES_COLOR_MAP)
    vec4 texel = texture(diorama_colorMap, COLOR_MAP);
    color *= vec4(toLinear(texel.rgb), texel.a);
#elif defined(COLOR_MAP)
    color *= texture(diorama_colorMap, COLOR_MAP);
#endif
#ifdef OPACITY_MAP
    color.a *= texture(diorama_opacityMap, OPACITY_MAP).r;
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
#ifdef OUTLINES
    if (alpha < 0.001)
        discard;
#endif
}
