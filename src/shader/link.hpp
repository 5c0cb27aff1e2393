// Joins two stages that were compiled apart: pairs their varyings, numbers their resources afresh,
// and validates the result. Working on SPIR-V, it treats every dialect and a .spv file alike.
#pragma once

#include "shader/reflect.hpp"

namespace diorama {

enum class ColorOutput : std::uint8_t { asWritten, opaque, none };

struct LinkOptions {
    ColorOutput color = ColorOutput::opaque;
    bool drawsPoints = false;
    std::vector<SpecializationConstant> constants; ///< Those that no stage declares are ignored.

    auto fields() { return std::tie(color, drawsPoints, constants); }
};

struct LinkResult {
    LinkedProgram program; ///< Not to be used if any problem is an error.
    std::vector<InterfaceProblem> problems;

    auto fields() { return std::tie(program, problems); }
};

LinkResult link(const CompiledStage& vertex, const CompiledStage& fragment, const LinkOptions& options);

} // namespace diorama
