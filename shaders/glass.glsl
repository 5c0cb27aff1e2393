// Transmission, volume and dispersion, for lit.glsl.

// The pass without its glass, in linear light, with mipmaps. Where it is transparent, the surroundings show.
uniform sampler2D diorama_backdrop;
uniform mat4 diorama_toPicture;

// The nearer its index is to air's, the less a rough surface scatters.
float scatteringOf(float roughness) {
    return roughness * clamp(2.0 * layers.ior - 2.0, 0.0, 1.0);
}

vec3 unabsorbed() {
    return exp(-layers.absorption * layers.thickness);
}

// Four looks, half a texel apart, hide the corners of a small mipmap's texels.
vec4 blurredBackdrop(vec2 place, float scattering) {
    vec2 size = vec2(textureSize(diorama_backdrop, 0));
    float width = max(size.x, size.y) * exp2(10.0 * (scattering - 1.0)); // All of the picture at 1, and a thousandth at 0.
    float level = max(log2(width) - 0.5, 0.0);
    vec2 reach = 0.35 * (exp2(level) - 1.0) / size;
    return 0.25 * (textureLod(diorama_backdrop, place + reach, level) + textureLod(diorama_backdrop, place - reach, level) +
                   textureLod(diorama_backdrop, place + vec2(reach.x, -reach.y), level) + textureLod(diorama_backdrop, place - vec2(reach.x, -reach.y), level));
}

vec3 seenAtIndex(float ior, float roughness, vec3 position, vec3 n, vec3 v) {
    vec3 ray = refract(-v, n, 1.0 / ior);
    vec4 exit = diorama_toPicture * vec4(position + ray * layers.thickness, 1);
    vec4 behind = blurredBackdrop(exit.xy / exit.w * 0.5 + 0.5, scatteringOf(roughness));
    // A wide blur takes in the picture's empty margins, where the things behind mostly go on.
    float open = pow(max(1.0 - behind.a, 0.0), 1.0 + 4.0 * scatteringOf(roughness));
    return mix(behind.rgb / max(behind.a * diorama_exposure, 1e-9),
               diorama_surroundings(layers.thickness > 0.0 ? ray : -v, scatteringOf(roughness)), open);
}

vec3 seenThroughGlass(float roughness, vec3 position, vec3 n, vec3 v) {
    vec3 light = seenAtIndex(layers.ior, roughness, position, n, v);
#ifdef DIORAMA_DISPERSION
    float spread = (layers.ior - 1.0) * layers.dispersion / 40.0;
    light.r = seenAtIndex(max(layers.ior - spread, 1.0), roughness, position, n, v).r;
    light.b = seenAtIndex(layers.ior + spread, roughness, position, n, v).b;
#endif
    return light * unabsorbed();
}

// A lamp behind a thin wall shows as its mirror image would in front.
vec3 lampThroughGlass(diorama_Finish finish, vec3 n, vec3 v, vec3 l) {
    vec3 mirrored = reflect(l, n);
    vec3 h = normalize(v + mirrored + vec3(0, 1e-7, 0));
    float passing = 1.0 - finish.specular * mix(diorama_largest(finish.reflectance), 1.0, diorama_grazing(dot(v, h)));
    float highlight = diorama_highlight(max(scatteringOf(finish.roughness), 0.045), n, v, mirrored, h);
    return finish.color * unabsorbed() * ((1.0 - finish.metallic) * passing * highlight * max(dot(n, mirrored), 0.0));
}
