// Puts a Stage together from a Scene.
#pragma once

#include "load/surface_builder.hpp"

namespace diorama {

/// What only the window asks for.
struct Interaction {
    bool withGuides = false;
    std::span<const std::string> tuned; ///< As in LoadRequest.
};

/// Goes on after a problem, so that one run reports them all. The result is only usable if there were none.
Stage assembleStage(Scene scene, Fetcher& fetcher, ProgramBuilder& programs, const IncludeContext& context,
                    const Interaction& interaction);

} // namespace diorama
