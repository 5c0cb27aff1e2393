#ifdef GL_ES
precision mediump float;
#endif

#include "noise.glsl"

uniform vec2 u_resolution;
uniform float u_time;

float height(vec2 p) {
    float sum = 0.0;
    for (float octave = 1.0; octave < 10.0; octave *= 2.1)
        sum += valueNoise(vec3(p * octave, u_time * 0.05 + octave)) / octave;
    return sum / 1.8;
}

// A relief map of islands that slowly rise and sink.
void main() {
    vec2 p = gl_FragCoord.xy / u_resolution.y * 2.6;
    float h = height(p);
    float level = floor(h * 22.0) / 22.0;

    vec3 sea = mix(vec3(0.05, 0.16, 0.33), vec3(0.36, 0.72, 0.78), smoothstep(0.2, 0.5, level));
    vec3 land = mix(vec3(0.93, 0.86, 0.62), vec3(0.33, 0.58, 0.33), smoothstep(0.5, 0.58, level));
    land = mix(land, vec3(0.97, 0.95, 0.92), smoothstep(0.64, 0.8, level));

    float line = smoothstep(1.2, 0.4, abs(fract(h * 22.0 + 0.5) - 0.5) / fwidth(h * 22.0));
    gl_FragColor = vec4((level < 0.5 ? sea : land) * (1.0 - 0.25 * line), 1.0);
}
