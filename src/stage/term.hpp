// A value of the scene in the terms of one shader: which light, in which space and in which units.
#pragma once

#include "scene/scene.hpp"

namespace diorama {

enum class Quantity : std::uint8_t {
    // Of a light.
    position,
    direction,
    target,
    lightColor,
    lightAmbient,
    intensity,
    attenuation,
    constant,
    linear,
    quadratic,
    innerCone,
    outerCone,
    spotExponent,
    range,
    enabled,
    type,
    count,
    shadowMatrix,
    // Of the surface.
    color,
    ambient,
    specular,
    emissive,
    shininess,
    metallic,
    roughness,
    opacity,
    // Of the camera.
    near,
    far,
    fixed, ///< Only the term's scale.
};

constexpr bool isOfLight(Quantity quantity) {
    return quantity <= Quantity::shadowMatrix;
}

/// One thing that was worked out about a shader, and the line that it was worked out from.
struct Guess {
    std::string text;
    Location cause;
};

struct Term {
    /// What the shader does about distance.
    enum class Falloff : std::uint8_t { none, inverseSquare, byOwnRule };
    enum class Cone : std::uint8_t { cosine, radians, degrees };

    Quantity quantity = Quantity::fixed;
    std::optional<LightType> kind; ///< If the shader keeps lights of this type apart.
    int index = 0;                 ///< Among those; or for a count, how many the shader has room for.
    double scale = 1;
    std::uint8_t kindsInShader = 0; ///< A bit for each LightType.
    bool inViewSpace = false;
    bool isLinear = false;
    bool isPhysical = false;   ///< The shader divides by pi, as the built-in light does.
    bool hasIntensity = false; ///< Another term holds it, so a colour is only the hue.
    Falloff falloff = Falloff::none;
    Cone cone = Cone::cosine;

    std::vector<Guess> guesses; ///< Behind the members above, for inspect.
};

} // namespace diorama
