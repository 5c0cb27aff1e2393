#include "shader/link.hpp"

#include "base/limits.hpp"
#include "base/text.hpp"
#include "shader/syntax.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <utility>

namespace diorama {
namespace {

/// One stage on its way through the linker.
struct LinkedStage {
    ShaderStage stage;
    SpirvModule module;
    Reflection reflection;
    std::span<const Initializer> initializers;

    LinkedStage(ShaderStage which, const CompiledStage& compiled, const LinkOptions& options)
        : stage(which), module(compiled.spirv), reflection(reflect(compiled.spirv, which)),
          initializers(compiled.initializers) {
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

std::string listOf(const std::vector<Varying>& varyings) {
    std::vector<std::string> names;
    for (const Varying& varying : std::span(varyings).first(std::min<std::size_t>(varyings.size(), 16)))
        names.push_back(fmt::format("{} {}", varying.isBlock ? "block" : varying.typeName(), varying.name));
    return fmt::format("{}", fmt::join(names, ", "));
}

class Linker {
public:
    Linker(const PerStage<const CompiledStage*>& compiled, const LinkOptions& options) : options_(options) {
        for (const ShaderStage stage : shaderStages)
            if (compiled[stage])
                stages_.emplace_back(stage, *compiled[stage], options);
    }

    LinkResult run() {
        for (const LinkedStage& stage : stages_)
            std::ranges::copy(stage.reflection.problems, std::back_inserter(result_.problems));
        if (!result_.problems.empty())
            return result_;
        if (options_.drawsPoints && stages_.size() == 2 && !stages_.front().reflection.writesPointSize)
            report(Severity::error, Code::unsupportedShader, ShaderStage::vertex, "",
                   "this shader draws points but does not set gl_PointSize",
                   "set it, and compile the .spv again");
        if (stages_.front().stage == ShaderStage::vertex) {
            placeInputs(stages_.front());
            for (std::size_t i = 1; i < stages_.size(); ++i)
                pairVaryings(stages_[i - 1], stages_[i]);
            placeColorOutputs(stages_.back());
        }
        for (LinkedStage& stage : stages_) {
            placeUniforms(stage);
            placeImagesAndBuffers(stage);
            stage.module.zeroVariables();
            finish(stage);
        }
        return std::move(result_);
    }

private:
    void report(Severity severity, Code code, ShaderStage stage, const std::string& name, std::string message,
                std::string remedy) {
        result_.problems.push_back({severity, code, stage, name, std::move(message), std::move(remedy)});
    }

    void placeInputs(LinkedStage& vertex) {
        std::uint32_t next = 0;
        for (const Varying& input : vertex.reflection.inputs) {
            result_.program.inputs.push_back({input.name, input.type, input.used, next, input.location});
            if (!input.used) {
                vertex.module.makePrivate(input.id);
                continue;
            }
            if (input.arraySize > 0 || input.type.scalar == Scalar::float64 || input.component != 0)
                report(Severity::error, Code::unsupportedShader, ShaderStage::vertex, input.name,
                       fmt::format("no mesh attribute fits the input \"{}\"", input.name),
                       "use a float or a vector of floats");
            vertex.module.decorate(input.id, spv::DecorationLocation, next);
            next += input.locationCount();
        }
    }

    void reportUnwritten(const LinkedStage& writer, const LinkedStage& reader, const Varying& input,
                         const Varying* declared) {
        std::vector<std::string> names;
        std::ranges::transform(writer.reflection.outputs, std::back_inserter(names), &Varying::name);
        const auto nearest = declared ? std::nullopt : nearestName(input.name, names);
        report(declared ? Severity::warning : Severity::error, Code::unwrittenVarying, reader.stage,
               input.name,
               fmt::format("the {} shader reads \"{}\", which the {} shader {}", nameOf(reader.stage),
                           input.name, nameOf(writer.stage), declared ? "never writes" : "does not declare"),
               nearest ? fmt::format("did you mean \"{}\"?", *nearest)
               : declared || names.empty()
                   ? fmt::format("write it in the {} shader", nameOf(writer.stage))
                   : fmt::format("write it in the {} shader, whose outputs are: {}", nameOf(writer.stage),
                                 listOf(writer.reflection.outputs)));
    }

    void pairVaryings(LinkedStage& writer, LinkedStage& reader) {
        const std::vector<Varying>& outputs = writer.reflection.outputs;
        std::uint32_t next = 0;
        for (const Varying& output : outputs)
            if (output.location >= 0)
                next = std::max(next, static_cast<std::uint32_t>(output.location) + output.locationCount());
        const auto place = [&](const Varying& output) {
            if (output.location >= 0)
                return static_cast<std::uint32_t>(output.location);
            writer.module.decorate(output.id, spv::DecorationLocation, next);
            return std::exchange(next, next + output.locationCount());
        };

        std::set<SpirvId> read;
        for (const Varying& input : reader.reflection.inputs) {
            const Varying* output = findWriter(outputs, input);
            if (!input.used || !output || !output->used) {
                if (input.used)
                    reportUnwritten(writer, reader, input, output);
                reader.module.makePrivate(input.id);
                continue;
            }
            if (!canFeed(*output, input))
                report(Severity::error, Code::varyingMismatch, reader.stage, input.name,
                       fmt::format(R"("{}" is read as {}, but the {} shader writes "{}" as {})", input.name,
                                   input.typeName(), nameOf(writer.stage), output->name, output->typeName()),
                       fmt::format("give both the same type; the {} shader's outputs are: {}",
                                   nameOf(writer.stage), listOf(outputs)));
            read.insert(output->id);
            if (const std::uint32_t location = place(*output); std::cmp_not_equal(input.location, location))
                reader.module.decorate(input.id, spv::DecorationLocation, location);
        }
        // After a barrier, a control shader's invocations may be reading each other's outputs.
        const bool sharesOutputs = writer.module.has(spv::OpControlBarrier);
        for (const Varying& output : outputs)
            if (!read.contains(output.id) && sharesOutputs)
                place(output);
            else if (!read.contains(output.id))
                writer.module.makePrivate(output.id);
        result_.program.varyingLocations = std::max(result_.program.varyingLocations, next);
    }

    struct Output {
        std::string name;
        SpirvModule::ColorSource source;
    };

    /// By location. Those that the shader gives none take the first that are free.
    static std::map<std::uint32_t, Output> colorOutputsOf(const LinkedStage& fragment) {
        std::map<std::uint32_t, Output> outputs;
        for (const bool located : {true, false})
            for (const Varying& output : fragment.reflection.outputs) {
                if ((output.location >= 0) != located || (!output.used && output.location != 0))
                    continue;
                for (std::uint32_t i = 0; i < std::max(output.arraySize, 1U); ++i) {
                    std::uint32_t location = located ? output.location + i : 0;
                    while (!located && outputs.contains(location))
                        ++location;
                    const bool hasName =
                        output.arraySize == 0 && !output.name.empty() && !output.name.starts_with("diorama_");
                    outputs.try_emplace(
                        location, Output{hasName ? output.name : std::to_string(location),
                                         {output.id, output.arraySize > 0 ? std::optional(i) : std::nullopt,
                                          output.type, output.type.rows}});
                }
            }
        return outputs;
    }

    /// The shader's own outputs all become private, and four channels are filled from each. That can drop
    /// extra render targets, widens a vec3, and gives an opaque material its alpha of 1.
    void placeColorOutputs(LinkedStage& fragment) {
        std::map<std::uint32_t, Output> outputs = colorOutputsOf(fragment);
        for (const Varying& output : fragment.reflection.outputs)
            fragment.module.makePrivate(output.id);
        if (options_.color == ColorOutput::none)
            return;
        if (const Reflection& own = fragment.reflection; std::ranges::none_of(own.outputs, &Varying::used) &&
                                                         !(options_.everyOutput && own.outputs.empty()))
            report(Severity::warning, Code::unwrittenOutput, ShaderStage::fragment,
                   own.outputs.empty() ? "" : own.outputs.front().name,
                   "this fragment shader never writes a colour, so it draws black",
                   own.outputs.empty() ? "declare \"out vec4 color;\" and assign to it"
                                       : fmt::format("assign to \"{}\"", own.outputs.front().name));
        outputs.try_emplace(0, Output{"0"});
        if (!options_.everyOutput)
            outputs.erase(std::next(outputs.begin()), outputs.end());
        for (auto& [location, output] : outputs) {
            const ValueType type = output.source.type;
            if (type.scalar == Scalar::float64 || (type.scalar != Scalar::float32 && !options_.everyOutput)) {
                report(Severity::error, Code::unsupportedShader, ShaderStage::fragment, output.name,
                       fmt::format("the colour output \"{}\" is {}", output.name, type.name()),
                       "make it a vec4");
            } else if (location >= limits::passOutputs) {
                report(Severity::error, Code::limit, ShaderStage::fragment, output.name,
                       fmt::format("the output \"{}\" is past the limit of {} outputs", output.name,
                                   limits::passOutputs),
                       "use fewer, at the first locations");
            } else {
                // Several outputs are data, and their alpha is whatever the shader keeps there.
                if (options_.color == ColorOutput::opaque && outputs.size() == 1 &&
                    type.scalar == Scalar::float32)
                    output.source.channels = std::min(output.source.channels, 3U);
                if (outputs.size() == 1 && type.scalar == Scalar::float32)
                    output.source.fade = fragment.module.idCalled(fadeVariable);
                fragment.module.addColorOutput(location, output.source);
                result_.program.outputs.resize(location);
                result_.program.outputs.push_back({output.name, type.scalar});
            }
        }
    }

    std::uint32_t bind(LinkedStage& stage, SpirvId id, std::size_t count) {
        stage.module.decorate(id, spv::DecorationDescriptorSet, 0);
        stage.module.decorate(id, spv::DecorationBinding, nextBinding_);
        if (count > 1)
            stage.module.clampIndex(id, static_cast<std::uint32_t>(count));
        return nextBinding_++;
    }

    void placeUniforms(LinkedStage& stage) {
        LinkedProgram& program = result_.program;
        const std::size_t firstUniform = program.uniforms.size();
        for (ReflectedBlock& block : stage.reflection.blocks) {
            if (block.isPushConstant)
                stage.module.makeUniformBlock(block.id);
            const std::uint32_t binding = bind(stage, block.id, block.elements.size());
            for (std::uint32_t element = 0; element < block.elements.size(); ++element) {
                for (Uniform& uniform : block.elements[element]) {
                    uniform.block = static_cast<std::uint32_t>(program.blocks.size());
                    program.uniforms.push_back(std::move(uniform));
                }
                if (block.used)
                    program.blocks.push_back({binding, element, block.size, stage.stage});
            }
        }
        for (const Initializer& initializer : stage.initializers)
            distribute(initializer, std::span(program.uniforms).subspan(firstUniform));
    }

    /// What is never written is marked so, which spares a device the feature of storing from that stage.
    void placeImagesAndBuffers(LinkedStage& stage) {
        for (const ReflectedSampler& sampler : stage.reflection.samplers) {
            const std::uint32_t binding = bind(stage, sampler.id, sampler.elements.size());
            for (const Sampler& element : sampler.elements)
                result_.program.samplers.emplace_back(element).binding = binding;
            if (const Sampler& first = sampler.elements.front();
                first.kind == Sampler::Kind::storage && first.traffic.reads && !first.traffic.writes)
                stage.module.decorate(sampler.id, spv::DecorationNonWritable);
        }
        for (const ReflectedBuffer& buffer : stage.reflection.buffers) {
            const std::uint32_t binding = bind(stage, buffer.id, buffer.elements.size());
            for (const StorageBlock& element : buffer.elements)
                result_.program.buffers.emplace_back(element).binding = binding;
            if (buffer.elements.empty() || !buffer.elements.front().traffic.writes)
                stage.module.decorate(buffer.id, spv::DecorationNonWritable);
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
        program.spirv[stage.stage] = stage.module.words();
        program.hasLoop = program.hasLoop || stage.module.has(spv::OpLoopMerge);
        program.discards = program.discards || stage.module.has(spv::OpKill) ||
                           stage.module.has(spv::OpTerminateInvocation) ||
                           stage.module.has(spv::OpDemoteToHelperInvocation);
        program.groupSize = stage.reflection.groupSize;
        program.sharedBytes = stage.reflection.sharedBytes;
        if (stage.stage == ShaderStage::geometry) {
            program.geometryInput = stage.reflection.geometryInput;
            program.geometryVertices = stage.reflection.geometryVertices;
        }
        program.entryPoints[stage.stage] = stage.reflection.entryPoint;
        std::ranges::copy(stage.reflection.capabilities, std::back_inserter(program.capabilities));
        std::ranges::transform(stage.reflection.constants, std::back_inserter(program.constants),
                               &ReflectedConstant::name);
        if (std::ranges::find(result_.problems, Severity::error, &InterfaceProblem::severity) !=
            result_.problems.end())
            return;
        if (const auto complaint = validateSpirv(program.spirv[stage.stage], true))
            report(Severity::error, Code::invalidSpirv, stage.stage, "",
                   "the shader is not valid for Vulkan: " + *complaint,
                   "rewrite the construct that this names");
    }

    std::vector<LinkedStage> stages_;
    const LinkOptions& options_;
    LinkResult result_;
    std::uint32_t nextBinding_ = 0;
};

} // namespace

LinkResult link(const PerStage<const CompiledStage*>& stages, const LinkOptions& options) {
    return Linker(stages, options).run();
}

} // namespace diorama
