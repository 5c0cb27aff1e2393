#include "shader/link.hpp"

#include "base/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

namespace diorama {
namespace {

/// One stage on its way through the linker.
struct LinkedStage {
    ShaderStage stage;
    SpirvModule module;
    Reflection reflection;

    LinkedStage(ShaderStage which, const Spirv& spirv, const LinkOptions& options)
        : stage(which), module(spirv), reflection(reflect(spirv, which)) {
        for (const ReflectedConstant& constant : reflection.constants)
            for (const SpecializationConstant& given : options.constants)
                if (equalIgnoringCase(given.name, constant.name) && constant.scalar != Scalar::float64)
                    module.specialize(constant.id,
                                      constant.scalar == Scalar::float32
                                          ? std::bit_cast<std::uint32_t>(static_cast<float>(given.value))
                                          : static_cast<std::uint32_t>(std::llround(given.value)));
        if (!reflection.constants.empty()) // They may set the sizes of arrays.
            reflection = reflect(module.words(), which);
    }
};

const Varying* findWriter(const std::vector<Varying>& outputs, const Varying& input) {
    // Locations decide where both sides give one, and names otherwise.
    for (const Varying& output : outputs)
        if (input.location >= 0 && output.location == input.location && output.component == input.component)
            return &output;
    const auto named = std::ranges::find(outputs, input.name, &Varying::name);
    return named == outputs.end() || input.name.empty() ? nullptr : &*named;
}

bool canFeed(const Varying& output, const Varying& input) {
    const auto isVector = [](const Varying& v) {
        return v.members.empty() && v.arraySize == 0 && !v.type.isMatrix();
    };
    return output.typeName() == input.typeName() ||
           (isVector(output) && isVector(input) && input.type.rows > 1 &&
            output.type.scalar == input.type.scalar && output.type.rows > input.type.rows);
}

class Linker {
public:
    Linker(const CompiledStage& vertex, const CompiledStage& fragment, const LinkOptions& options)
        : vertex_(ShaderStage::vertex, vertex.spirv, options),
          fragment_(ShaderStage::fragment, fragment.spirv, options), compiled_{&vertex, &fragment},
          options_(options) {}

    LinkResult run() {
        for (const LinkedStage* stage : {&vertex_, &fragment_})
            std::ranges::copy(stage->reflection.problems, std::back_inserter(result_.problems));
        if (!result_.problems.empty())
            return result_;
        if (options_.drawsPoints && !vertex_.reflection.writesPointSize)
            report(Severity::error, Code::unsupportedShader, ShaderStage::vertex, "",
                   "this shader draws points but does not set gl_PointSize",
                   "set it, and compile the .spv again");
        placeInputs();
        pairVaryings();
        placeColorOutput();
        for (LinkedStage* stage : {&vertex_, &fragment_}) {
            placeResources(*stage);
            stage->module.zeroVariables();
            finish(*stage);
        }
        return std::move(result_);
    }

private:
    void report(Severity severity, Code code, ShaderStage stage, const std::string& name, std::string message,
                std::string remedy) {
        result_.problems.push_back({severity, code, stage, name, std::move(message), std::move(remedy)});
    }

    void placeInputs() {
        std::uint32_t next = 0;
        for (const Varying& input : vertex_.reflection.inputs) {
            result_.program.inputs.push_back({input.name, input.type, input.used, next, input.location});
            if (!input.used) {
                vertex_.module.makePrivate(input.id);
                continue;
            }
            if (input.arraySize > 0 || input.type.scalar == Scalar::float64 || input.component != 0)
                report(Severity::error, Code::unsupportedShader, ShaderStage::vertex, input.name,
                       fmt::format("no mesh attribute fits the input \"{}\"", input.name),
                       "use a float or a vector of floats");
            vertex_.module.decorate(input.id, spv::DecorationLocation, next);
            next += input.locationCount();
        }
    }

    void reportUnwritten(const Varying& input, const Varying* declared) {
        std::vector<std::string> names;
        std::ranges::transform(vertex_.reflection.outputs, std::back_inserter(names), &Varying::name);
        const auto nearest = declared ? std::nullopt : nearestName(input.name, names);
        report(declared ? Severity::warning : Severity::error, Code::unwrittenVarying, ShaderStage::fragment,
               input.name,
               fmt::format("the fragment shader reads \"{}\", which the vertex shader {}", input.name,
                           declared ? "never writes" : "does not declare"),
               nearest ? fmt::format("did you mean \"{}\"?", *nearest) : "write it in the vertex shader");
    }

    void pairVaryings() {
        const std::vector<Varying>& outputs = vertex_.reflection.outputs;
        std::uint32_t next = 0;
        for (const Varying& output : outputs)
            if (output.location >= 0)
                next = std::max(next, static_cast<std::uint32_t>(output.location) + output.locationCount());

        std::set<SpirvId> read;
        for (const Varying& input : fragment_.reflection.inputs) {
            const Varying* output = findWriter(outputs, input);
            if (!input.used || !output || !output->used) {
                if (input.used)
                    reportUnwritten(input, output);
                fragment_.module.makePrivate(input.id);
                continue;
            }
            if (!canFeed(*output, input))
                report(Severity::error, Code::varyingMismatch, ShaderStage::fragment, input.name,
                       fmt::format(R"("{}" is read as {}, but the vertex shader writes "{}" as {})",
                                   input.name, input.typeName(), output->name, output->typeName()),
                       "give both the same type");
            read.insert(output->id);
            if (output->location < 0) {
                vertex_.module.decorate(output->id, spv::DecorationLocation, next);
                fragment_.module.decorate(input.id, spv::DecorationLocation, next);
                next += output->locationCount();
            } else if (input.location != output->location) {
                fragment_.module.decorate(input.id, spv::DecorationLocation,
                                          static_cast<std::uint32_t>(output->location));
            }
        }
        for (const Varying& output : outputs)
            if (!read.contains(output.id))
                vertex_.module.makePrivate(output.id);
        result_.program.varyingLocations = next;
    }

    /// The shader's own outputs all become private, and one vec4 is filled from the first. That drops extra
    /// render targets, widens a vec3, and gives an opaque material its alpha of 1.
    void placeColorOutput() {
        const std::vector<Varying>& outputs = fragment_.reflection.outputs;
        auto color = std::ranges::find(outputs, 0, &Varying::location);
        if (color == outputs.end())
            color = std::ranges::find_if(
                outputs, [](const Varying& output) { return output.location < 0 && output.used; });
        for (const Varying& output : outputs)
            fragment_.module.makePrivate(output.id);
        if (options_.color == ColorOutput::none)
            return;
        if (color == outputs.end())
            fragment_.module.addColorOutput(0, false, 0, 0);
        else if (color->type.scalar != Scalar::float32)
            report(Severity::error, Code::unsupportedShader, ShaderStage::fragment, color->name,
                   fmt::format("the colour output \"{}\" is {}", color->name, color->typeName()),
                   "make it a vec4");
        else
            fragment_.module.addColorOutput(
                color->id, color->arraySize > 0, color->type.rows,
                std::min<std::uint32_t>(color->type.rows, options_.color == ColorOutput::opaque ? 3 : 4));
    }

    std::uint32_t bind(LinkedStage& stage, SpirvId id) {
        stage.module.decorate(id, spv::DecorationDescriptorSet, 0);
        stage.module.decorate(id, spv::DecorationBinding, nextBinding_);
        return nextBinding_++;
    }

    void placeResources(LinkedStage& stage) {
        LinkedProgram& program = result_.program;
        const std::size_t firstUniform = program.uniforms.size();
        for (ReflectedBlock& block : stage.reflection.blocks) {
            if (block.isPushConstant)
                stage.module.makeUniformBlock(block.id);
            for (Uniform& uniform : block.uniforms) {
                uniform.block = static_cast<std::uint32_t>(program.blocks.size());
                program.uniforms.push_back(std::move(uniform));
            }
            if (const std::uint32_t binding = bind(stage, block.id); block.used)
                program.blocks.push_back({binding, block.size, stage.stage});
        }
        for (const Initializer& initializer : compiled_[static_cast<std::size_t>(stage.stage)]->initializers)
            distribute(initializer, std::span(program.uniforms).subspan(firstUniform));
        for (const ReflectedSampler& sampler : stage.reflection.samplers) {
            const std::uint32_t binding = bind(stage, sampler.id);
            for (const Sampler& element : sampler.elements)
                program.samplers.emplace_back(element).binding = binding;
        }
    }

    /// An array's or a struct's scalars are in the same order as its leaves.
    static void distribute(const Initializer& initializer, std::span<Uniform> uniforms) {
        std::span<const double> rest = initializer.numbers;
        for (Uniform& uniform : uniforms) {
            if (uniform.name.substr(0, uniform.name.find_first_of(".[")) != initializer.name ||
                rest.size() < uniform.type.count())
                continue;
            const auto own = rest.first(uniform.type.count());
            uniform.initializer.assign(own.begin(), own.end());
            rest = rest.subspan(own.size());
        }
    }

    void finish(const LinkedStage& stage) {
        LinkedProgram& program = result_.program;
        const auto index = static_cast<std::size_t>(stage.stage);
        program.spirv[index] = stage.module.words();
        program.hasLoop = program.hasLoop || stage.module.has(spv::OpLoopMerge);
        program.entryPoints[index] = stage.reflection.entryPoint;
        std::ranges::copy(stage.reflection.capabilities, std::back_inserter(program.capabilities));
        std::ranges::transform(stage.reflection.constants, std::back_inserter(program.constants),
                               &ReflectedConstant::name);
        if (std::ranges::find(result_.problems, Severity::error, &InterfaceProblem::severity) !=
            result_.problems.end())
            return;
        if (const auto complaint = validateSpirv(program.spirv[index], true))
            report(Severity::error, Code::invalidSpirv, stage.stage, "",
                   "the shader is not valid for Vulkan: " + *complaint,
                   "rewrite the construct that this names");
    }

    LinkedStage vertex_;
    LinkedStage fragment_;
    std::array<const CompiledStage*, 2> compiled_;
    const LinkOptions& options_;
    LinkResult result_;
    std::uint32_t nextBinding_ = 0;
};

} // namespace

LinkResult link(const CompiledStage& vertex, const CompiledStage& fragment, const LinkOptions& options) {
    return Linker(vertex, fragment, options).run();
}

} // namespace diorama
