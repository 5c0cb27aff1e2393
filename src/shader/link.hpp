// Joins stages that were compiled apart: pairs their varyings, numbers their resources afresh,
// and validates the result. Working on SPIR-V, it treats every dialect and a .spv file alike.
#pragma once

#include "shader/reflect.hpp"

namespace diorama {

enum class ColorOutput : std::uint8_t { asWritten, opaque, none };

struct LinkOptions {
    ColorOutput color = ColorOutput::opaque;
    bool everyOutput = false; ///< Otherwise there is one, of floats, and the rest are dropped.
    bool drawsPoints = false;
    std::vector<SpecializationConstant> constants; ///< Those that no stage declares are ignored.
};

struct LinkResult {
    LinkedProgram program; ///< Not to be used if any problem is an error.
    std::vector<InterfaceProblem> problems;
};

/// Either a compute stage, or a vertex and a fragment stage with any between them. The others are null.
LinkResult link(const PerStage<const CompiledStage*>& stages, const LinkOptions& options);

} // namespace diorama
