#include "../noise.glsl"

const float seaLevel = 0.0;

float height(vec2 p, int octaves) {
    float sum = 0.0;
    float weight = 1.0;
    p = p * 0.27 + 11.0;
    for (int i = 0; i < octaves; ++i) {
        sum += weight * (1.0 - abs(2.0 * valueNoise(vec3(p, 3)) - 1.0));
        weight *= 0.42;
        p = mat2(1.6, 1.2, -1.2, 1.6) * p;
    }
    return sum * sum * sum * 0.5 - 0.7;
}
