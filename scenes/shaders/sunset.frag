// Ridges under a low sun, mirrored in a lake.

float ridge(float x, float seed) {
    return 0.5 * sin(x * 1.7 + seed * 4.0) + 0.3 * abs(sin(x * 3.1 + seed * 9.0)) + 0.12 * sin(x * 9.3 + seed) + 0.05 * sin(x * 23.0);
}

vec3 landscape(vec2 p) {
    vec3 c = mix(vec3(1.0, 0.62, 0.32), vec3(0.22, 0.14, 0.42), smoothstep(0.0, 0.75, p.y));
    float sun = length(p - vec2(-0.12, 0.3));
    c += vec3(1.0, 0.75, 0.4) * (smoothstep(0.112, 0.108, sun) * 0.7 + 0.35 * exp(-sun * 5.0));
    for (float layer = 0.; layer < 4.; layer++) {
        float top = 0.17 - 0.045 * layer + 0.085 * ridge(p.x * (2.0 + 0.4 * layer) + iTime * 0.05 * (layer + 1.0), layer);
        c = mix(c, mix(vec3(0.72, 0.33, 0.4), vec3(0.1, 0.07, 0.2), layer / 3.0), smoothstep(0.002, -0.002, p.y - top));
    }
    return c;
}

void mainImage(out vec4 fragColor, in vec2 fragCoord) {
    vec2 p = (fragCoord - iResolution.xy * vec2(0.5, 0.36)) / iResolution.y;
    float depth = max(-p.y, 0.0);
    float ripple = sin(7.0 / (depth + 0.05) + iTime * 2.0) * depth * 0.05;
    fragColor = vec4(landscape(vec2(p.x + ripple, abs(p.y) * (p.y < 0.0 ? 1.2 : 1.0))) * (p.y < 0.0 ? 0.72 : 1.0), 1.0);
}
