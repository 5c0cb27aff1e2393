// What twigl's shortest modes leave out.

uniform vec2 r;
uniform vec2 m;
uniform float t;
uniform float f;
uniform float s = 0.0;
uniform sampler2D b;

#ifdef TWIGL_BODY
#define FC gl_FragCoord
const float PI = 3.14159265;
const float PI2 = 2.0 * PI;

vec3 hsv(float hue, float saturation, float value) {
    return value * mix(vec3(1), clamp(abs(fract(hue + vec3(3, 2, 1) / 3.0) * 6.0 - 3.0) - 1.0, 0.0, 1.0), saturation);
}

mat2 rotate2D(float angle) { return mat2(cos(angle), sin(angle), -sin(angle), cos(angle)); }

mat3 rotate3D(float angle, vec3 axis) {
    vec3 a = normalize(axis);
    return cos(angle) * mat3(1) + sin(angle) * mat3(0, a.z, -a.y, -a.z, 0, a.x, a.y, -a.x, 0) + (1.0 - cos(angle)) * outerProduct(a, a);
}

// Gradient noise, with the range and grain of the simplex noise that twigl has.
float snoise3D(vec3 p) {
    float sum = 0.0;
    for (int i = 0; i < 8; ++i) {
        vec3 corner = floor(p) + vec3(i & 1, i >> 1 & 1, i >> 2);
        uvec3 bits = uvec3(ivec3(corner)) * uvec3(0x9E3779B1u, 0x85EBCA77u, 0xC2B2AE3Du);
        uint hash = bits.x ^ bits.y ^ bits.z;
        vec3 weight = smoothstep(0.0, 1.0, 1.0 - abs(p - corner));
        sum += weight.x * weight.y * weight.z * dot(unpackSnorm4x8((hash ^ hash >> 15) * 0x2C1B3C6Du).yzw, p - corner);
    }
    return 1.6 * sum;
}

float snoise2D(vec2 p) { return snoise3D(vec3(p, 0.5)); }
float snoise4D(vec4 p) { return snoise3D(p.xyz + p.w * vec3(0.7, -0.5, 0.5)); }
float fsnoise(vec2 p) { return fract(snoise2D(p * 917.0) * 4099.0); }
#endif
