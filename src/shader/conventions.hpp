// What a shader's own text shows of the units and signs that it expects its light in.
#pragma once

#include "shader/shader_text.hpp"

#include <set>

namespace diorama {

struct Conventions {
    bool encodesGamma = false; ///< So it works in linear light.
    bool usesPi = false;
    bool attenuates = false;
    bool takesArcCosine = false;
    bool takesRadians = false;
    std::set<std::string> negated; ///< The last part of each name that it turns round.

    /// Adds what one stage shows.
    void observe(const ShaderText& text);
};

} // namespace diorama
