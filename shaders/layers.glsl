// The layers of glTF's material extensions, for lit.glsl. Each is compiled only under its own macro.

// layer_maps.glsl fills the first part, and viewLayers() the rest.
struct Layers {
    float ior;
    float specular;
    vec3 specularColor;
    float transmission;
    float thickness; // In the world's units.
    vec3 absorption;
    float dispersion;
    float clearcoat;
    float clearcoatRoughness;
    vec3 clearcoatNormal;
    vec3 sheenColor;
    float sheenRoughness;
    float iridescence;
    float filmIor;
    float filmThickness; // In nanometres.
    float anisotropy;
    vec3 grain; // The direction in which it is rougher.

    vec3 filmOnDielectric;
    vec3 filmOnMetal;
    float sheenAlbedo;
    float coatReflects;
} layers;

vec3 reflectanceBetween(vec3 ior, float other) {
    vec3 amplitude = (ior - other) / (ior + other);
    return amplitude * amplitude;
}

#ifdef DIORAMA_IRIDESCENCE
// The eye's response to a spectrum that ripples with this difference in path, as linear RGB. The numbers are
// Belcour and Barla's fit of four Gaussians to the CIE curves: two for X, and one each for Y and Z.
vec3 rippleColor(float nanometres, vec3 phase) {
    const vec4 heights = vec4(5.4856e-13, 4.4201e-13, 5.2481e-13, 9.747e-14) / 1.0685e-7;
    const vec4 centres = vec4(1.681e6, 1.7953e6, 2.2084e6, 2.2399e6);
    const vec4 variances = vec4(4.3278e9, 9.3046e9, 6.6121e9, 4.5282e9);
    const mat3 fromXyz = mat3(3.2404542, -0.969266, 0.0556434, -1.5371385, 1.8760108, -0.2040259, -0.4985314, 0.041556, 1.0572252);
    float turn = 2e-9 * diorama_pi * nanometres;
    vec4 lobes = heights * sqrt(2.0 * diorama_pi * variances) * cos(centres * turn + phase.xyzx) * exp(-turn * turn * variances);
    return fromXyz * (lobes.xyz + vec3(lobes.w, 0, 0));
}

// Airy's sum of the bounces within a thin film, to its second ripple.
vec3 filmReflectance(vec3 baseReflectance, float nv) {
    float ior = mix(1.0, layers.filmIor, smoothstep(0.0, 0.03, layers.filmThickness)); // With no thickness it is air.
    float inside = sqrt(max(1.0 - (1.0 - nv * nv) / (ior * ior), 0.0));
    vec3 amplitude = sqrt(clamp(baseReflectance, 0.0, 0.9999));
    vec3 baseIor = (1.0 + amplitude) / (1.0 - amplitude);
    float top = mix(reflectanceBetween(vec3(ior), 1.0).x, 1.0, diorama_grazing(nv));
    vec3 bottom = mix(reflectanceBetween(baseIor, ior), vec3(1), diorama_grazing(inside));

    vec3 roundTrip = clamp(top * bottom, 1e-5, 0.9999);
    vec3 returning = (1.0 - top) * (1.0 - top) * bottom / (1.0 - roundTrip);
    vec3 ripple = 2.0 * (returning - (1.0 - top)) * sqrt(roundTrip);
    float path = 2.0 * ior * layers.filmThickness * inside;
    vec3 phase = diorama_pi * (1.0 + vec3(lessThan(baseIor, vec3(ior))));
    return max(top + returning + ripple * (rippleColor(path, phase) + sqrt(roundTrip) * rippleColor(2.0 * path, 2.0 * phase)), 0.0);
}
#endif

#ifdef DIORAMA_ANISOTROPY
float brushedHighlight(float roughness, vec3 n, vec3 v, vec3 l, vec3 h) {
    mat3 axes = mat3(layers.grain, cross(n, layers.grain), n);
    float alpha = roughness * roughness;
    vec3 stretch = vec3(mix(alpha, 1.0, layers.anisotropy * layers.anisotropy), alpha, 1);
    vec3 facet = h * axes / stretch;
    float spread = dot(facet, facet);
    float masking = max(dot(n, l), 0.0) * length(v * axes * stretch) + abs(dot(n, v)) * length(l * axes * stretch);
    return min(0.5 / masking, 1.0) / (diorama_pi * stretch.x * stretch.y * spread * spread);
}

// One look into the surroundings cannot be stretched, so the normal is bent along the grain instead.
vec3 brushedNormal(float roughness, vec3 n, vec3 v) {
    vec3 across = cross(n, layers.grain);
    float straight = 1.0 - layers.anisotropy * (1.0 - roughness);
    return normalize(mix(v - across * dot(across, v), n, straight * straight * straight * straight));
}
#endif

// Works out all that depends only on the view.
void viewLayers(inout diorama_Finish finish, inout LitSurface surface, vec3 v) {
    float nv = min(abs(dot(surface.normal, v)), 1.0);
    finish.reflectance = min(reflectanceBetween(vec3(layers.ior), 1.0) * layers.specularColor, 1.0);
    finish.specular = layers.specular;
#ifdef DIORAMA_IRIDESCENCE
    layers.filmOnDielectric = filmReflectance(finish.reflectance * finish.specular, nv);
    layers.filmOnMetal = filmReflectance(finish.color, nv);
    diorama_report("iridescence", layers.iridescence);
#endif
#ifdef DIORAMA_SHEEN
    layers.sheenAlbedo = diorama_tabled(nv, layers.sheenRoughness).b;
    diorama_report("sheen", layers.sheenColor);
#endif
#ifdef DIORAMA_CLEARCOAT
    layers.coatReflects = layers.clearcoat * mix(0.04, 1.0, diorama_grazing(dot(layers.clearcoatNormal, v)));
    surface.emissive *= 1.0 - layers.coatReflects;
    diorama_report("clearcoat", layers.clearcoat);
#endif
#ifdef DIORAMA_TRANSMISSION
    diorama_report("transmission", layers.transmission);
#endif
}

// These two put sheen, and then the clear coat, over the light that leaves what is under them.
vec3 lampOnLayers(vec3 light, vec3 n, vec3 v, vec3 l, vec3 h) {
#ifdef DIORAMA_SHEEN
    float nl = max(dot(n, l), 0.0);
    float nv = abs(dot(n, v));
    float tightness = 1.0 / max(layers.sheenRoughness * layers.sheenRoughness, 1e-4);
    float fibres = (2.0 + tightness) * pow(max(1.0 - dot(n, h) * dot(n, h), 1e-9), 0.5 * tightness) / (2.0 * diorama_pi);
    light = light * (1.0 - diorama_largest(layers.sheenColor) * layers.sheenAlbedo) +
            layers.sheenColor * fibres * nl / max(4.0 * (nl + nv - nl * nv), 1e-4);
#endif
#ifdef DIORAMA_CLEARCOAT
    float coat = diorama_highlight(max(layers.clearcoatRoughness, 0.045), layers.clearcoatNormal, v, l, h);
    light = mix(light, vec3(coat * max(dot(layers.clearcoatNormal, l), 0.0)), layers.coatReflects);
#endif
    return light;
}

vec3 surroundingsOnLayers(vec3 light, vec3 diffuse, vec3 v) {
#ifdef DIORAMA_SHEEN
    light += layers.sheenAlbedo * (layers.sheenColor * diffuse - diorama_largest(layers.sheenColor) * light);
#endif
#ifdef DIORAMA_CLEARCOAT
    vec3 share = layers.clearcoat * diorama_albedo(vec3(0.04), 1.0, abs(dot(layers.clearcoatNormal, v)), layers.clearcoatRoughness);
    light = mix(light, diorama_surroundings(reflect(-v, layers.clearcoatNormal), layers.clearcoatRoughness), share);
#endif
    return light;
}
