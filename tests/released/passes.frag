#version 450
uniform sampler2D world, inset;
uniform vec3 sun, lightColor;
readonly buffer tint { float shares[]; };
readonly buffer count { float runs[]; };
in vec2 uv;
out vec4 color;
void main() {
    vec3 seen = uv.x < 0.2 ? texture(inset, uv * vec2(5, 1)).rgb : texture(world, uv).rgb;
    color = vec4(seen * lightColor * vec3(shares[0], shares[1], shares[2]) * GAIN + runs[0] / 500.0 * sun.y / 4.0, 1);
}
