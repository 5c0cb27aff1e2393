// Bonzomatic's spectrum is a row of 1,024 magnitudes. $audio's first row has them in decibels.

#define sampler1D sampler2D

vec4 texture(sampler2D spectrum, float place) {
    float level = textureLod(spectrum, vec2(place, 0.25), 0.0).x;
    return vec4(level * pow(10.0, 3.5 * (level - 1.0)), 0, 0, 1);
}

vec4 textureLod(sampler2D spectrum, float place, float level) { return texture(spectrum, place); }
vec4 texelFetch(sampler2D spectrum, int bin, int level) { return texture(spectrum, (float(bin) + 0.5) / 1024.0); }
