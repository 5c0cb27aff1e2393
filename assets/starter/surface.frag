#version 330

in vec3 worldPosition;
in vec3 worldNormal;
in vec2 texCoord;

uniform sampler2D image;     // The material's texture.
uniform vec3 cameraPosition; // Fed by its name, as time and resolution would be.
uniform vec3 glowColor;      // These two come from "uniforms" in scene.json.
uniform float glow;          // [0, 2]

out vec4 color;

void main() {
    vec3 n = normalize(worldNormal);
    float light = 0.55 + 0.45 * max(dot(n, normalize(vec3(0.3, 0.8, 0.6))), 0.0);
    float slant = 1.0 - max(dot(n, normalize(cameraPosition - worldPosition)), 0.0);

    color = vec4(texture(image, texCoord).rgb * light + glowColor * glow * pow(slant, 3.0), 1.0);
}
