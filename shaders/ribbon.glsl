// Spreads a corner of a wide line out from its end, in pixels. The attributes are described in assets/lines.hpp.

uniform vec2 diorama_resolution;

// Moves a point that is before the near plane along the line, onto that plane.
vec4 clippedToNear(vec4 point, vec4 other) {
    return point.z < 0.0 && other.z > 0.0 ? mix(point, other, point.z / (point.z - other.z) * 1.00001) : point;
}

// Both are in clip space. `side` is 1 at one end of the line and -1 at the other.
vec4 ribbonCorner(vec4 end, vec4 other, vec2 spread, float side) {
    vec4 near = clippedToNear(end, other);
    vec4 far = clippedToNear(other, end);
    vec2 away = (near.xy / near.w - far.xy / far.w) * diorama_resolution;
    away = dot(away, away) > 1e-12 ? normalize(away) : vec2(side, 0); // Seen end on, it is a dot.
    vec2 pixels = away * spread.x + vec2(-away.y, away.x) * spread.y;
    return near + vec4(pixels * 2.0 / diorama_resolution * near.w, 0, 0);
}
