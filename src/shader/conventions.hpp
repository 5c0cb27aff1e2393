// What a shader's code shows of the units and signs that it expects its light in. Each finding is the place
// that shows it. Only code that main() reaches counts, and only by what it does with a value.
#pragma once

#include "shader/shader_text.hpp"

#include <map>
#include <optional>
#include <span>

namespace diorama {

struct Conventions {
    /// By the last part of a name, as "cutOff" is of "lights[0].cutOff".
    using ByName = std::map<std::string, Location, std::less<>>;

    std::optional<Location> appliesGamma; ///< So it works in linear light.
    std::optional<Location> dividesByPi;
    std::optional<Location> dividesByDistanceSquared; ///< These two are of the distance to a light.
    std::optional<Location> fadesWithDistance;

    ByName negated;
    ByName inDegrees; ///< They go into radians().
    ByName inRadians; ///< They go into cos(), or are weighed against an acos().
};

/// Of the stages of one program, as the user wrote them.
Conventions findConventions(std::span<const ShaderText* const> stages);

} // namespace diorama
