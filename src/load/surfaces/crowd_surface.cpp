// A user's surface, made over so that many objects share one draw. Any shader that does not suit keeps a draw
// for each.

#include "frame/sources.hpp"
#include "load/surfaces/surface_builder.hpp"
#include "shader/syntax.hpp"

#include <algorithm>
#include <utility>

namespace diorama {
namespace {

bool followsObject(const UniformBinding& binding) {
    if (!binding.term)
        return binding.source != nullptr && binding.source->has(UniformSource::holdsModel);
    // These make up for the distance from the light to the object.
    const Term& term = *binding.term;
    return (term.quantity == Quantity::lightColor || term.quantity == Quantity::intensity) &&
           (term.falloff == Term::Falloff::inverseSquare ||
            (term.falloff == Term::Falloff::none && term.isPhysical));
}

} // namespace

std::optional<Surface> SurfaceBuilder::forCrowd(Surface surface) {
    constexpr std::uint32_t mostInputs = 16; // What every device has.
    if (surface.isBuiltIn() || surface.state.fades || purpose_.debug)
        return std::nullopt;
    const std::shared_ptr<const LinkedProgram> plain = surface.program->linked;
    ProgramRequest request = requests_.at(surface.program.get());
    UserShaders& shaders = std::get<UserShaders>(surface.shaders);
    std::vector<int> firstRows;
    int rows = 0;
    for (std::size_t i = 0; i < plain->uniforms.size(); ++i) {
        const Uniform& uniform = plain->uniforms[i];
        if (!uniform.used || !followsObject(surface.uniforms[i]))
            continue;
        if (uniform.stage != ShaderStage::vertex || uniform.type.scalar != Scalar::float32)
            return std::nullopt;
        shaders.perInstance.push_back(i);
        request.perInstance.push_back(uniform);
        firstRows.push_back(std::exchange(rows, rows + uniform.type.columns));
    }
    shaders.instanceLength = (rows + 2) / 3;

    Diagnostics ignored;
    std::optional<Program> built =
        rows == 0 ? std::nullopt
                  : programs_.build(request, {context_.folders, context_.files, ignored, context_.tabs});
    if (!built)
        return std::nullopt;
    const LinkedProgram& linked = *built->linked;
    if (!std::ranges::equal(linked.uniforms, plain->uniforms, {}, &Uniform::name, &Uniform::name) ||
        std::ranges::any_of(shaders.perInstance, [&](std::size_t i) { return linked.uniforms[i].used; }))
        return std::nullopt;

    const std::vector<InputBinding> own = std::exchange(surface.inputs, {});
    for (const VertexInput& input : linked.inputs) {
        const auto same = std::ranges::find(plain->inputs, input.name, &VertexInput::name);
        if (input.used && input.location + input.type.columns > mostInputs)
            return std::nullopt;
        surface.inputs.push_back(
            same != plain->inputs.end()
                ? own[same - plain->inputs.begin()]
                : InputBinding{{}, firstRows.at(std::stoul(input.name.substr(instancePrefix.size())))});
    }
    surface.summary.sharesDraws = true;
    surface.program = std::make_shared<const Program>(std::move(*built));
    return surface;
}

} // namespace diorama
