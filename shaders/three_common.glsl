// The names that three.js's <common> gives a shader.
#pragma once

#define PI 3.141592653589793
#define PI2 (2.0 * PI)
#define PI_HALF (0.5 * PI)
#define RECIPROCAL_PI (1.0 / PI)
#define RECIPROCAL_PI2 (0.5 / PI)
#define EPSILON 1e-6
#ifndef saturate
#define saturate(x) clamp(x, 0.0, 1.0)
#endif
#define whiteComplement(x) (1.0 - saturate(x))

float pow2(float x) { return x * x; }
vec3 pow2(vec3 x) { return x * x; }
float pow3(float x) { return pow2(x) * x; }
float pow4(float x) { return pow2(pow2(x)); }
float max3(vec3 v) { return max(v.x, max(v.y, v.z)); }
float average(vec3 v) { return (v.x + v.y + v.z) / 3.0; }
float luminance(vec3 rgb) { return dot(rgb, vec3(0.2126, 0.7152, 0.0722)); }

float rand(vec2 place) {
    uint bits = floatBitsToUint(place.x) * 0x9E3779B1u ^ floatBitsToUint(place.y) * 0x85EBCA77u;
    bits = (bits ^ bits >> 15) * 0x2C1B3C6Du;
    return float((bits ^ bits >> 13) * 0x297A2D39u >> 8) / 16777216.0;
}

vec3 transformDirection(vec3 direction, mat4 matrix) { return normalize(mat3(matrix) * direction); }
vec3 inverseTransformDirection(vec3 direction, mat4 matrix) { return normalize(direction * mat3(matrix)); }
mat3 transposeMat3(mat3 matrix) { return transpose(matrix); }
bool isPerspectiveMatrix(mat4 matrix) { return matrix[2].w != 0.0; }
vec2 equirectUv(vec3 direction) {
    return 0.5 + vec2(atan(direction.z, direction.x) * 0.5, asin(clamp(direction.y, -1.0, 1.0))) / PI;
}
