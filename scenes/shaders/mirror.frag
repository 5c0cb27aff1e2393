#version 330

uniform sampler2D reflection;
uniform vec2 resolution;
uniform float time;
uniform float ripple = 0.0006; // [0, 0.02]

in vec3 position;
out vec4 color;

void main() {
    // The other camera sees this point in the same column, and as far from the top as it is from the bottom here.
    // On a model, v = 0 is an image's top, while gl_FragCoord counts from the bottom: so this turns it over.
    vec2 uv = gl_FragCoord.xy / resolution;
    uv.x += ripple * sin(length(position.xz) * 40.0 - time * 3.0);
    vec3 glass = vec3(0.1, 0.15, 0.2) * (1.2 - 0.3 * length(position.xz));
    color = vec4(glass + texture(reflection, uv).rgb * vec3(0.62, 0.68, 0.72), 1);
}
