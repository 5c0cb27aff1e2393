// The light that arrives from all around.

const float diorama_pi = 3.14159265;

uniform float diorama_environmentIntensity;

#ifdef DIORAMA_ENVIRONMENT_TURNS
uniform mat3 diorama_environmentTurn;
#define diorama_unturned(direction) (diorama_environmentTurn * (direction))
#else
#define diorama_unturned(direction) (direction)
#endif

// The image's middle is straight down -Z.
vec2 diorama_panoramaUv(vec3 direction) {
    return vec2(0.5 + atan(direction.x, -direction.z + 1e-9) / (2.0 * diorama_pi), acos(clamp(direction.y, -1.0, 1.0)) / diorama_pi);
}

// A round soft box. Blurring it spreads the same energy over a wider patch.
float diorama_softBox(vec3 direction, vec3 centre, float size, float blur) {
    float spread = size + blur;
    float inside = clamp(1.0 - (1.0 - dot(direction, centre)) / spread, 0.0, 1.0);
    return smoothstep(0.0, mix(0.4, 1.0, blur / spread), inside) * size / spread;
}

// The built-in studio: a grey room, brighter above, with two soft boxes. It is a formula, so it costs
// nothing to load.
vec3 diorama_studio(vec3 direction, float roughness) {
    float blur = roughness * roughness * roughness * 1.4;
    float height = smoothstep(-0.05 - blur, 0.25 + blur, direction.y);
    vec3 ground = vec3(0.2, 0.19, 0.18) * (1.0 - 0.3 * direction.y);
    vec3 walls = vec3(0.42, 0.44, 0.48) * (1.0 + 0.25 * direction.z);
    return mix(ground, walls, height) +
           vec3(3.0, 2.9, 2.7) * diorama_softBox(direction, vec3(-0.36, 0.8, 0.48), 0.1, blur) +
           vec3(1.7, 1.8, 2.0) * diorama_softBox(direction, vec3(0.8, 0.36, -0.48), 0.07, blur);
}

#ifdef DIORAMA_ENVIRONMENT_MAP
uniform sampler2D diorama_environment;

// Each level of the map is blurred for one step of roughness: see src/assets/environment.hpp.
vec3 diorama_surroundings(vec3 direction, float roughness) {
    return textureLod(diorama_environment, diorama_panoramaUv(diorama_unturned(direction)), roughness * 5.0).rgb * diorama_environmentIntensity;
}
#else
vec3 diorama_surroundings(vec3 direction, float roughness) {
    return diorama_studio(diorama_unturned(direction), roughness) * diorama_environmentIntensity;
}
#endif
