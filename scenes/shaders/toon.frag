#version 330

uniform vec3 baseColor;
uniform vec3 lightDirection;

in vec3 normal;
in vec3 viewDirection;
out vec4 color;

float above(float edge, float value) {
    return smoothstep(edge - fwidth(value), edge + fwidth(value), value);
}

void main() {
    vec3 n = normalize(normal);
    vec3 v = normalize(viewDirection);
    float facing = dot(n, lightDirection);
    vec3 shade = mix(vec3(0.5, 0.48, 0.66), vec3(1), 0.55 * above(0.15, facing) + 0.45 * above(0.6, facing));
    vec3 paint = baseColor * shade + 0.3 * above(0.985, dot(n, normalize(lightDirection + v)));
    color = vec4(mix(vec3(0.1, 0.08, 0.16), paint, above(0.27, dot(n, v))), 1);
}
