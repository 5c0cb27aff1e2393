#version 330 core

struct Material {
    sampler2D diffuse;
    float shininess; // [1, 128]
};

struct Lamp {
    vec3 position;
    vec3 color;
};

in vec2 TexCoords;
in vec3 Normal;
in vec3 FragPos;

uniform Material material;
uniform Lamp lamps[2];
uniform vec3 viewPos;
uniform float ambience = 0.14; // [0, 1]

out vec4 FragColor;

vec3 shine(Lamp lamp, Material surface) {
    vec3 n = normalize(Normal);
    vec3 toLamp = normalize(lamp.position - FragPos);
    float gleam = pow(max(dot(n, normalize(toLamp + normalize(viewPos - FragPos))), 0.0), surface.shininess);
    vec3 reflected = texture(surface.diffuse, TexCoords).rgb * max(dot(n, toLamp), 0.0) + 0.5 * gleam;
    return lamp.color * reflected * 2.0 / distance(lamp.position, FragPos);
}

void main() {
    vec3 sum = ambience * texture(material.diffuse, TexCoords).rgb;
    for (int i = 0; i < 2; ++i)
        sum += shine(lamps[i], material);
    FragColor = vec4(sum, 1.0);
}
