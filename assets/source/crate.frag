// Draws assets/crate.png: planks, an arrow and the word UP, so that any flip or mirror shows.
// The corners run red, green, blue, yellow, clockwise from the top left.

float segment(vec2 p, vec2 a, vec2 b) {
    return length(p - a - (b - a) * clamp(dot(p - a, b - a) / dot(b - a, b - a), 0.0, 1.0));
}

float hash(vec2 p) {
    return fract(sin(dot(p, vec2(41.3, 97.7))) * 4375.85);
}

float noise(vec2 p) {
    vec2 cell = floor(p);
    vec2 t = smoothstep(0.0, 1.0, fract(p));
    return mix(mix(hash(cell), hash(cell + vec2(1, 0)), t.x), mix(hash(cell + vec2(0, 1)), hash(cell + 1.0), t.x), t.y);
}

// The grain runs along x. Few shades of it keep the file small.
vec3 wood(vec2 p, float board) {
    float grain = noise(vec2(p.x * 2.0, p.y * 46.0) + board * 17.0) * 0.6 + noise(vec2(p.x * 1.2, p.y * 9.0) + board * 5.0) * 0.4;
    return mix(vec3(0.62, 0.40, 0.20), vec3(0.84, 0.62, 0.35), floor(grain * 8.0) / 8.0) * (0.93 + 0.12 * hash(vec2(board)));
}

float stencil(vec2 p) {
    vec2 half_ = vec2(abs(p.x), p.y);
    float arrow = min(segment(half_, vec2(0, 0.02), vec2(0, 0.56)), segment(half_, vec2(0, 0.56), vec2(0.24, 0.31))) - 0.06;

    vec2 u = vec2(abs(p.x + 0.2), p.y + 0.42);
    float letterU = u.y < 0.0 ? abs(length(u) - 0.12) : segment(u, vec2(0.12, 0), vec2(0.12, 0.23));
    vec2 bowl = p - vec2(0.22, -0.295);
    float letterP = bowl.x > 0.0 ? abs(length(bowl) - 0.105) : segment(vec2(bowl.x, abs(bowl.y)), vec2(-0.11, 0.105), vec2(0, 0.105));
    letterP = min(letterP, segment(p, vec2(0.11, -0.19), vec2(0.11, -0.54)));
    return min(arrow, min(letterU, letterP) - 0.042);
}

void mainImage(out vec4 color, in vec2 pixel) {
    vec2 p = pixel / iResolution.xy * 2.0 - 1.0;
    float edge = 2.0 / iResolution.y;
    vec2 a = abs(p);
    float ring = max(a.x, a.y);

    float plank = (p.y + 0.78) / 0.39;
    vec3 c = wood(p, floor(plank)) * mix(0.55, 1.0, smoothstep(0.0, 0.035, 0.5 - abs(fract(plank) - 0.5)));
    c = mix(vec3(0.13, 0.11, 0.11), c, smoothstep(-edge, edge, stencil(p)));
    c *= mix(0.6, 1.0, smoothstep(0.78, 0.72, ring));
    if (ring > 0.78)
        c = wood(a.x > a.y ? p.yx : p, 7.0) * 0.78 * mix(0.6, 1.0, smoothstep(1.0, 0.975, ring));

    if (min(a.x, a.y) > 0.72) {
        c = p.y > 0.0 ? (p.x < 0.0 ? vec3(0.86, 0.24, 0.20) : vec3(0.26, 0.68, 0.34))
                      : (p.x < 0.0 ? vec3(0.95, 0.78, 0.20) : vec3(0.22, 0.46, 0.86));
        c *= mix(0.55, 1.0, smoothstep(-edge, edge, length(a - 0.86) - 0.035));
        c *= mix(0.7, 1.0, smoothstep(0.14, 0.125, max(abs(a.x - 0.86), abs(a.y - 0.86))));
    }
    color = vec4(c, 1);
}
