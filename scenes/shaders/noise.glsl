#pragma once

vec3 hash3(vec3 p) {
    p = fract(p * vec3(0.1371, 0.1129, 0.0913) + 0.37);
    p += dot(p, p.zxy + 27.19);
    return fract(p.yzx * (p + p.zxy) * 3.7);
}

float valueNoise(vec3 p) {
    vec3 cell = floor(p);
    vec3 t = smoothstep(0.0, 1.0, fract(p));
    vec2 e = vec2(0, 1);
    vec4 near = vec4(hash3(cell).x, hash3(cell + e.yxx).x, hash3(cell + e.xyx).x, hash3(cell + e.yyx).x);
    vec4 far = vec4(hash3(cell + e.xxy).x, hash3(cell + e.yxy).x, hash3(cell + e.xyy).x, hash3(cell + e.yyy).x);
    vec4 slice = mix(near, far, t.z);
    vec2 line = mix(slice.xy, slice.zw, t.y);
    return mix(line.x, line.y, t.x);
}

// Space is cut into cells around scattered points. This is 0 on the walls between them.
float cellWall(vec3 p) {
    float nearest = 9.0;
    float second = 9.0;
    for (int i = 0; i < 27; ++i) {
        vec3 cell = floor(p) + vec3(i % 3, i / 3 % 3, i / 9) - 1.0;
        float d = distance(p, cell + hash3(cell));
        second = min(second, max(d, nearest));
        nearest = min(nearest, d);
    }
    return second - nearest;
}
