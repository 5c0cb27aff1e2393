#include "load/binding/input_binding.hpp"

#include "base/text.hpp"
#include "shader/names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace diorama {
namespace {

void applyAttributeOverrides(Surface& surface, const Material& material, Diagnostics& diagnostics) {
    const std::vector<VertexInput>& inputs = surface.program->linked->inputs;
    for (const Named<Attribute>& entry : material.attributes) {
        auto input = std::ranges::find(inputs, entry.name, &VertexInput::name);
        if (input == inputs.end())
            input = std::ranges::find_if(inputs, [&](const VertexInput& other) {
                return namesMatch(other.name, entry.name) ||
                       std::to_string(other.declaredLocation) == entry.name;
            });
        if (input != inputs.end()) {
            surface.inputs[input - inputs.begin()].attribute = entry.value;
            continue;
        }
        std::vector<std::string> names;
        std::ranges::transform(inputs, std::back_inserter(names), &VertexInput::name);
        diagnostics.warning(Code::unknownUniform, entry.json->keyLocation(),
                            fmt::format("the vertex shader has no input \"{}\"", entry.name),
                            suggestName(entry.name, names));
    }
}

} // namespace

void bindInputs(Surface& surface, const Material* material, Diagnostics& diagnostics) {
    const std::vector<VertexInput>& inputs = surface.program->linked->inputs;
    for (const VertexInput& input : inputs) {
        const bool isRow = surface.isBuiltIn() && input.name.starts_with("diorama_row");
        surface.inputs.push_back(isRow ? InputBinding{{}, input.name.back() - '0'}
                                       : InputBinding{attributeNamed(input.name)});
    }
    if (material)
        applyAttributeOverrides(surface, *material, diagnostics);

    bool hasPosition = std::ranges::count(surface.inputs, Attribute::position, &InputBinding::attribute) > 0;
    for (std::size_t i = 0; i < inputs.size(); ++i) {
        InputBinding& binding = surface.inputs[i];
        const bool fits = inputs[i].type.scalar == Scalar::float32 && !inputs[i].type.isMatrix();
        if (!fits)
            binding.attribute.reset();
        if (binding.attribute || binding.instanceRow >= 0 || !inputs[i].used)
            continue;
        // The mesh arrives posed, so all of each vertex goes to bone 0, which is at rest.
        const std::string name = lowerCase(inputs[i].name);
        binding.isWeights = fits && inputs[i].type.rows > 1 && contains(name, "weight");
        if (binding.isWeights || namesBones(name) || contains(name, "blendindices"))
            continue;
        // Whatever it is called, a shader's first input is its position if no other is.
        if (fits && inputs[i].declaredLocation <= 0 && !std::exchange(hasPosition, true))
            binding.attribute = Attribute::position;
        else
            diagnostics.warning(
                Code::unfedInput,
                surface.program->declarationOf(ShaderStage::vertex, inputs[i].name).location,
                fmt::format("no mesh attribute matches the input \"{}\", so it is {}", inputs[i].name,
                            inputs[i].type.isMatrix() ? "the identity" : "zero"),
                R"(map it to position, normal, uv, uv1, color, tangent or bitangent in the material's "attributes")");
    }
}

} // namespace diorama
