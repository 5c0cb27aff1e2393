// What surface.vert passes on. The includer defines VARYING as in or out.

#if defined(SRGB_VERTEX_COLORS) || defined(LINEAR_VERTEX_COLORS)
#define VERTEX_COLORS
VARYING vec4 vertexColor;
#endif
#ifdef LIT
VARYING vec3 position;
#endif
#if defined(DIORAMA_LAYERS) && !defined(OWN_VERTEX)
// Carried past a triangle's edge, a normal puts sparks on a glossy outline. Plain materials keep their released pictures.
centroid VARYING vec3 normal;
#elif defined(NORMALS)
VARYING vec3 normal;
#endif
#ifdef DIORAMA_TRANSMISSION
VARYING float objectScale;
#endif
#ifdef TANGENTS
VARYING vec4 tangent;
#endif
#ifdef UV
VARYING vec2 uv;
#endif
#ifdef UV1
VARYING vec2 uv1;
#endif
#ifdef OUTLINES
VARYING vec2 glyphPlace;
flat VARYING ivec2 glyphCurves;
#endif
#ifdef COPY_COLOR
flat VARYING vec4 copyColor;
#endif
#ifdef COPY_EMISSIVE
flat VARYING vec3 copyEmissive;
#endif
#ifdef COPY_METALLIC
flat VARYING float copyMetallic;
#endif
#ifdef COPY_ROUGHNESS
flat VARYING float copyRoughness;
#endif
#ifdef FADES
flat VARYING float diorama_opacity; // See shader/dialects/fading.cpp.
#endif
