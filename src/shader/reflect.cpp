#include "shader/reflect.hpp"

#include "base/limits.hpp"
#include "base/text.hpp"
#include "shader/syntax.hpp"

#include <fmt/format.h>
#include <spirv_cross/spirv_cross.hpp>

#include <algorithm>

namespace diorama {
namespace {

using spirv_cross::Resource;
using spirv_cross::SPIRType;

class Reflector {
public:
    Reflector(const Spirv& spirv, ShaderStage stage)
        : cross_(spirv), used_(SpirvModule(spirv).usedVariables()), stage_(stage) {}

    Reflection run() {
        const auto entryPoints = cross_.get_entry_points_and_stages();
        const auto model =
            stage_ == ShaderStage::vertex ? spv::ExecutionModelVertex : spv::ExecutionModelFragment;
        if (entryPoints.size() != 1 || entryPoints[0].execution_model != model) {
            refuse("", fmt::format("this module is not a single {} shader", nameOf(stage_)),
                   "check that \"vertex\" and \"fragment\" name the right files");
            return result_;
        }
        result_.entryPoint = entryPoints[0].name;
        for (const spv::Capability capability : cross_.get_declared_capabilities())
            result_.capabilities.push_back(capability);
        cross_.update_active_builtins();
        result_.writesPointSize = cross_.has_active_builtin(spv::BuiltInPointSize, spv::StorageClassOutput);

        const spirv_cross::ShaderResources all = cross_.get_shader_resources();
        for (const Resource& input : all.stage_inputs)
            result_.inputs.push_back(readVarying(input));
        for (const Resource& output : all.stage_outputs)
            result_.outputs.push_back(readVarying(output));
        for (const Resource& block : all.uniform_buffers)
            addBlock(block, false);
        for (const Resource& block : all.push_constant_buffers)
            addBlock(block, true);
        for (const Resource& sampler : all.sampled_images)
            addSampler(sampler, Sampler::Kind::combined);
        for (const Resource& image : all.separate_images)
            addSampler(image, Sampler::Kind::image);
        for (const Resource& sampler : all.separate_samplers)
            addSampler(sampler, Sampler::Kind::sampler);
        for (const spirv_cross::SpecializationConstant& constant : cross_.get_specialization_constants())
            result_.constants.push_back(
                {constant.id, originalName(cross_.get_name(constant.id)),
                 valueType(cross_.get_type(cross_.get_constant(constant.id).constant_type), "").scalar});
        for (const auto* list : {&all.storage_buffers, &all.storage_images, &all.subpass_inputs,
                                 &all.atomic_counters, &all.acceleration_structures})
            for (const Resource& resource : *list)
                if (used_.contains(resource.id))
                    refuse(
                        resource.name,
                        fmt::format("\"{}\" is a kind of resource that a scene cannot supply", resource.name),
                        "use uniforms and sampled textures; storage buffers, images and attachments are not "
                        "supported");
        return std::move(result_);
    }

private:
    void refuse(const std::string& name, std::string message, std::string remedy) {
        result_.problems.push_back(
            {Severity::error, Code::unsupportedShader, stage_, name, std::move(message), std::move(remedy)});
    }

    ValueType valueType(const SPIRType& type, const std::string& name) {
        ValueType value{Scalar::float32, static_cast<std::uint8_t>(type.vecsize),
                        static_cast<std::uint8_t>(type.columns)};
        switch (type.basetype) {
        case SPIRType::Double: value.scalar = Scalar::float64; break;
        case SPIRType::Int: value.scalar = Scalar::int32; break;
        case SPIRType::UInt: value.scalar = Scalar::uint32; break;
        case SPIRType::Boolean: value.scalar = Scalar::boolean; break;
        case SPIRType::Float:
        case SPIRType::Struct: break;
        default:
            refuse(name, fmt::format("\"{}\" has a type that is not supported", name),
                   "use float, double, int, uint or bool");
        }
        return value;
    }

    /// Of the outermost dimension, or 0.
    std::uint32_t arraySize(const SPIRType& type) const {
        if (type.array.empty())
            return 0;
        return type.array_size_literal.back() ? type.array.back()
                                              : cross_.evaluate_constant_u32(type.array.back());
    }

    Varying describe(const SPIRType& type, const std::string& name) {
        Varying varying{0, originalName(name), valueType(type, name), arraySize(type)};
        for (std::size_t inner = 0; inner + 1 < type.array.size(); ++inner)
            varying.arraySize *= type.array[inner];
        for (std::uint32_t i = 0; i < type.member_types.size(); ++i)
            varying.members.push_back(
                describe(cross_.get_type(type.member_types[i]), cross_.get_member_name(type.self, i)));
        return varying;
    }

    Varying readVarying(const Resource& resource) {
        const bool isBlock = cross_.has_decoration(resource.base_type_id, spv::DecorationBlock);
        Varying varying =
            describe(cross_.get_type(resource.type_id),
                     cross_.get_name(isBlock ? SpirvId(resource.base_type_id) : SpirvId(resource.id)));
        varying.id = resource.id;
        varying.isBlock = isBlock;
        varying.used = used_.contains(resource.id);
        varying.component = cross_.get_decoration(resource.id, spv::DecorationComponent);
        if (cross_.has_decoration(resource.id, spv::DecorationLocation))
            varying.location = static_cast<int>(cross_.get_decoration(resource.id, spv::DecorationLocation));
        else if (isBlock && cross_.has_member_decoration(resource.base_type_id, 0, spv::DecorationLocation))
            varying.location = static_cast<int>(
                cross_.get_member_decoration(resource.base_type_id, 0, spv::DecorationLocation));
        return varying;
    }

    void addLeaves(SpirvId typeId, Uniform leaf, std::vector<Uniform>& leaves) {
        const SPIRType& type = cross_.get_type(typeId);
        if (!type.array.empty()) {
            const std::string name = leaf.name;
            for (std::uint32_t i = 0; i < arraySize(type); ++i) {
                leaf.name = fmt::format("{}[{}]", name, i);
                addLeaves(type.parent_type, leaf, leaves);
                leaf.offset += cross_.get_decoration(typeId, spv::DecorationArrayStride);
            }
        } else if (type.basetype == SPIRType::Struct) {
            for (std::uint32_t i = 0; i < type.member_types.size(); ++i)
                addMember(type, i, leaf, leaves);
        } else if (leaf.type = valueType(type, leaf.name); !leaf.name.ends_with("diorama_filler")) {
            leaves.push_back(std::move(leaf));
        }
    }

    void addMember(const SPIRType& parent, std::uint32_t index, Uniform leaf, std::vector<Uniform>& leaves) {
        const std::string& name = cross_.get_member_name(parent.self, index);
        leaf.name += (leaf.name.empty() ? "" : ".") +
                     (name.empty() ? fmt::format("member{}", index) : originalName(name));
        leaf.offset += cross_.type_struct_member_offset(parent, index);
        if (cross_.has_member_decoration(parent.self, index, spv::DecorationMatrixStride))
            leaf.matrixStride = cross_.type_struct_member_matrix_stride(parent, index);
        leaf.rowMajor = cross_.has_member_decoration(parent.self, index, spv::DecorationRowMajor);
        addLeaves(parent.member_types[index], std::move(leaf), leaves);
    }

    void addBlock(const Resource& resource, bool isPushConstant) {
        const SPIRType& type = cross_.get_type(resource.base_type_id);
        const std::size_t size = cross_.get_declared_struct_size(type);
        if (size > limits::uniformBlockBytes) {
            refuse(resource.name,
                   fmt::format("the uniforms take {} bytes, over the limit of {} a block", size,
                               limits::uniformBlockBytes),
                   "use smaller arrays, or a texture");
            result_.problems.back().code = Code::limit;
            return;
        }
        if (!cross_.get_type(resource.type_id).array.empty()) {
            refuse(resource.name, fmt::format("\"{}\" is an array of blocks", resource.name),
                   "put the array inside the block");
            return;
        }
        ReflectedBlock block{resource.id, isPushConstant, used_.contains(resource.id),
                             static_cast<std::uint32_t>(size)};
        const auto ranges = cross_.get_active_buffer_ranges(resource.id);
        for (std::uint32_t i = 0; i < type.member_types.size(); ++i) {
            // No ranges in a block that is used means that it is loaded whole.
            const bool used = block.used && (ranges.empty() ||
                                             std::ranges::find(ranges, i, &spirv_cross::BufferRange::index) !=
                                                 ranges.end());
            addMember(type, i, {.blockName = cross_.get_name(resource.id), .stage = stage_, .used = used},
                      block.uniforms);
        }
        result_.blocks.push_back(std::move(block));
    }

    void addSampler(const Resource& resource, Sampler::Kind kind) {
        constexpr std::uint32_t mostElements = 256;
        const SPIRType& type = cross_.get_type(resource.type_id);
        Sampler sampler{originalName(resource.name), kind, Sampler::Shape::flat, stage_,
                        used_.contains(resource.id)};
        if (sampler.name == "diorama_shadowMaps")
            sampler.shape = Sampler::Shape::shadowArray;
        else if (kind != Sampler::Kind::sampler && type.image.dim == spv::DimCube)
            sampler.shape = Sampler::Shape::cube;

        const bool isPlain = kind == Sampler::Kind::sampler ||
                             ((type.image.dim == spv::Dim2D || type.image.dim == spv::DimCube) &&
                              !type.image.arrayed && !type.image.ms && !type.image.depth &&
                              cross_.get_type(type.image.type).basetype == SPIRType::Float);
        const bool fits =
            type.array.empty() || (type.array.size() == 1 && arraySize(type) - 1 < mostElements);
        if (sampler.used && (!fits || (!isPlain && sampler.shape != Sampler::Shape::shadowArray)))
            refuse(sampler.name,
                   fmt::format("\"{}\" is a kind of sampler that a scene cannot supply", sampler.name),
                   "use sampler2D or samplerCube, alone or in one short array");

        ReflectedSampler& reflected = result_.samplers.emplace_back(ReflectedSampler{resource.id});
        for (std::uint32_t i = 0; i < std::clamp(arraySize(type), 1U, mostElements); ++i) {
            Sampler& element = reflected.elements.emplace_back(sampler);
            element.element = i;
            if (!type.array.empty())
                element.name.replace(std::min(element.name.find(subscriptMarker), element.name.size()),
                                     subscriptMarker.size(), fmt::format("[{}]", i));
        }
    }

    /// Its evaluator for specialization constants is protected.
    struct Cross : spirv_cross::Compiler {
        using Compiler::Compiler;
        using Compiler::evaluate_constant_u32;
    };

    Cross cross_;
    std::set<SpirvId> used_;
    ShaderStage stage_;
    Reflection result_;
};

} // namespace

std::string ValueType::name() const {
    constexpr std::array scalars{"float", "double", "int", "uint", "bool"};
    constexpr std::array prefixes{"", "d", "i", "u", "b"};
    const auto index = static_cast<std::size_t>(scalar);
    if (!isMatrix())
        return rows == 1 ? scalars[index] : fmt::format("{}vec{}", prefixes[index], rows);
    return fmt::format("{}mat{}{}", prefixes[index], columns,
                       rows == columns ? "" : fmt::format("x{}", rows));
}

std::uint32_t Varying::locationCount() const {
    std::uint32_t count =
        members.empty() ? type.columns * (type.scalar == Scalar::float64 && type.rows > 2 ? 2U : 1U) : 0;
    for (const Varying& member : members)
        count += member.locationCount();
    return count * std::max(arraySize, 1U);
}

std::string Varying::typeName() const {
    std::vector<std::string> parts;
    std::ranges::transform(members, std::back_inserter(parts), &Varying::typeName);
    return (members.empty() ? type.name() : fmt::format("{{{}}}", fmt::join(parts, ", "))) +
           (arraySize > 0 ? fmt::format("[{}]", arraySize) : "");
}

Reflection reflect(const Spirv& spirv, ShaderStage stage) {
    try {
        return Reflector(spirv, stage).run();
    } catch (const spirv_cross::CompilerError& error) {
        return {.problems = {{Severity::error, Code::invalidSpirv, stage, "",
                              fmt::format("the shader's interface cannot be read: {}", error.what()),
                              "simplify its uniform and interface declarations"}}};
    }
}

} // namespace diorama
