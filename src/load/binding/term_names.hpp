// What a uniform's name means in the conventions of courses and engines. A name is split into known words,
// in any case and with any separators; one with a word that is not known means nothing.
#pragma once

#include "shader/interface.hpp"
#include "stage/term.hpp"

namespace diorama {

struct NamedTerm {
    enum class Space : std::uint8_t { unsaid, world, view };

    Term term; ///< Its index is the number in the name, and all that depends on its neighbours is unset.
    Space space = Space::unsaid;
    bool isAngle = false;
    bool isAmbient = false; ///< One of the factors whose product is the ambient light.
};

std::optional<NamedTerm> termNamed(const Uniform& uniform);

} // namespace diorama
