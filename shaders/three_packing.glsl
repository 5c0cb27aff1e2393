// The names that three.js's <packing> gives a shader. View Z is negative in front of the camera.
#pragma once

vec3 packNormalToRGB(vec3 normal) { return 0.5 + 0.5 * normalize(normal); }
vec3 unpackRGBToNormal(vec3 rgb) { return rgb * 2.0 - 1.0; }

// Red holds the most significant byte.
vec4 packDepthToRGBA(float depth) { return unpackUnorm4x8(uint(clamp(depth, 0.0, 0.99999994) * 4294967296.0)).abgr; }
float unpackRGBAToDepth(vec4 bytes) { return float(packUnorm4x8(bytes.abgr)) / 4294967296.0; }

float viewZToOrthographicDepth(float viewZ, float near, float far) { return (-viewZ - near) / (far - near); }
float orthographicDepthToViewZ(float depth, float near, float far) { return -mix(near, far, depth); }
float viewZToPerspectiveDepth(float viewZ, float near, float far) { return (1.0 + near / viewZ) / (1.0 - near / far); }
float perspectiveDepthToViewZ(float depth, float near, float far) { return -1.0 / mix(1.0 / near, 1.0 / far, depth); }
