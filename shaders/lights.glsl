// Directional, point and spot lights, as glTF's KHR_lights_punctual defines them, and their shadows.

// The columns of each light:
//   0: its position relative to the eye; 0 if it is directional, else 1
//   1: the way that it shines; 1 / range, or 0
//   2: its colour times its intensity; its shadow map, or -1
//   3: the scale and offset that turn a cosine into the cone's falloff; the width of a shadow texel at distance 1;
//      1 if it has six shadow maps, one along each axis
uniform mat4 diorama_lights[DIORAMA_LIGHT_COUNT];

#if DIORAMA_SHADOW_COUNT > 0
uniform mat4 diorama_shadowMatrices[DIORAMA_SHADOW_COUNT];
uniform sampler2DArrayShadow diorama_shadowMaps;

float diorama_unshadowed(int map, vec3 point) {
    vec4 clip = diorama_shadowMatrices[map] * vec4(point, 1);
    vec3 place = clip.xyz / clip.w;
    if (clip.w <= 0.0 || max(abs(place.x), abs(place.y)) > 1.0)
        return 1.0;
    vec2 texel = 1.0 / vec2(textureSize(diorama_shadowMaps, 0));
    float sum = 0.0;
    for (int y = -1; y <= 1; ++y)
        for (int x = -1; x <= 1; ++x)
            sum += texture(diorama_shadowMaps, vec4(place.xy * 0.5 + 0.5 + vec2(x, y) * texel, map, min(place.z, 1.0)));
    return sum / 9.0;
}
#endif

// The light that reaches a point, and the direction from the point towards it.
vec3 diorama_incomingLight(mat4 light, bool hasShadows, vec3 point, vec3 surfaceNormal, out vec3 toLight) {
    vec3 offset = mix(-light[1].xyz, light[0].xyz - point, bvec3(light[0].w != 0.0));
    float distanceSquared = max(dot(offset, offset), 1e-20);
    toLight = offset * inversesqrt(distanceSquared);

    float reach = distanceSquared * light[1].w * light[1].w;
    float cone = clamp(dot(light[1].xyz, -toLight) * light[3].x + light[3].y, 0.0, 1.0);
    float strength = clamp(1.0 - reach * reach, 0.0, 1.0) * cone * cone / distanceSquared;
#if DIORAMA_SHADOW_COUNT > 0
    // Looking from two texels above the surface keeps it from shadowing itself.
    vec3 lifted = point + surfaceNormal * (2.0 * light[3].z * sqrt(distanceSquared));
    int map = int(light[2].w);
#ifdef DIORAMA_POINT_SHADOWS
    vec3 away = lifted - light[0].xyz;
    int axis = abs(away.x) >= max(abs(away.y), abs(away.z)) ? 0 : abs(away.y) >= abs(away.z) ? 1 : 2;
    map += int(light[3].w) * (2 * axis + int(away[axis] < 0.0));
#endif
    if (hasShadows && light[2].w >= 0.0)
        strength *= diorama_unshadowed(map, lifted);
#endif
    return light[2].rgb * strength;
}
