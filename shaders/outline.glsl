// How much of a pixel a glyph covers, worked out from its curves. So text is sharp at any size, with any samples.

uniform sampler2D diorama_outlines;

// How far along a curve one of its coordinates has this value. The coordinate must only rise, or only fall.
float placeOnCurve(vec3 points, float value) {
    float bend = points.x - 2.0 * points.y + points.z;
    float slope = points.y - points.x;
    float gap = value - points.x;
    float divisor = slope + sign(points.z - points.x) * sqrt(max(slope * slope + bend * gap, 0.0));
    return divisor == 0.0 ? 0.0 : clamp(gap / divisor, 0.0, 1.0);
}

float alongCurve(vec3 points, float t) {
    return mix(mix(points.x, points.y, t), mix(points.y, points.z, t), t);
}

// The area of the pixel from (0, 0) to (1, 1) that lies left of the curve: negative where the curve falls.
float areaBeside(vec3 xs, vec3 ys) {
    vec2 rows = clamp(ys.xz, 0.0, 1.0);
    if (rows.x == rows.y || max(xs.x, xs.z) <= 0.0)
        return 0.0;
    if (min(xs.x, xs.z) >= 1.0)
        return rows.y - rows.x;
    // Within the pixel the curve is taken to be straight.
    vec2 inRows = vec2(placeOnCurve(ys, rows.x), ys.z == rows.y ? 1.0 : placeOnCurve(ys, rows.y));
    vec2 columns = clamp(xs.xz, 0.0, 1.0);
    vec2 inPixel = clamp(vec2(placeOnCurve(xs, columns.x), xs.z == columns.y ? 1.0 : placeOnCurve(xs, columns.y)), inRows.x, inRows.y);
    vec2 x = clamp(vec2(alongCurve(xs, inPixel.x), alongCurve(xs, inPixel.y)), 0.0, 1.0);
    vec2 y = clamp(vec2(alongCurve(ys, inPixel.x), alongCurve(ys, inPixel.y)), 0.0, 1.0);
    return (y.x - rows.x) * columns.x + (y.y - y.x) * (x.x + x.y) * 0.5 + (rows.y - y.y) * columns.y;
}

// `curves` are the first of the glyph's and their number. The layout is that of Typeset::curves.
float outlineCoverage(vec2 place, ivec2 curves) {
    vec2 pixel = max(vec2(length(vec2(dFdx(place.x), dFdy(place.x))), length(vec2(dFdx(place.y), dFdy(place.y)))), 1e-7);
    float area = 0.0;
    for (int curve = curves.x; curve < curves.x + curves.y; ++curve) {
        ivec2 texel = ivec2(curve % 512 * 2, curve / 512);
        vec4 first = texelFetch(diorama_outlines, texel, 0);
        vec2 end = texelFetch(diorama_outlines, texel + ivec2(1, 0), 0).xy;
        area += areaBeside((vec3(first.xz, end.x) - place.x) / pixel.x + 0.5, (vec3(first.yw, end.y) - place.y) / pixel.y + 0.5);
    }
    return min(abs(area), 1.0);
}
