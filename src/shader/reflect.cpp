#include "shader/reflect.hpp"

#include "base/limits.hpp"
#include "base/text.hpp"
#include "scene/keys.hpp"
#include "shader/syntax.hpp"

#include <fmt/format.h>
#include <spirv_cross/spirv_cross.hpp>

#include <algorithm>

namespace diorama {
namespace {

using spirv_cross::Resource;
using spirv_cross::SPIRType;

constexpr std::uint32_t mostElements = 256;

/// By ImageFormat.
constexpr std::array spirvFormats{
    spv::ImageFormatRgba32f,  spv::ImageFormatRgba16f,  spv::ImageFormatRgba16,  spv::ImageFormatRgba8,
    spv::ImageFormatRg32f,    spv::ImageFormatRg16f,    spv::ImageFormatRg16,    spv::ImageFormatRg8,
    spv::ImageFormatR32f,     spv::ImageFormatR16f,     spv::ImageFormatR16,     spv::ImageFormatR8,
    spv::ImageFormatRgba32ui, spv::ImageFormatRgba16ui, spv::ImageFormatRgba8ui, spv::ImageFormatRg32ui,
    spv::ImageFormatR32ui,    spv::ImageFormatR16ui,    spv::ImageFormatR8ui,    spv::ImageFormatRgba32i,
    spv::ImageFormatRg32i,    spv::ImageFormatR32i};

std::optional<Sampler::Shape> shapeOf(const SPIRType::ImageType& image) {
    using enum Sampler::Shape;
    if (image.ms || (image.arrayed && image.dim != spv::Dim2D))
        return std::nullopt;
    switch (image.dim) {
    case spv::Dim1D: return line;
    case spv::Dim2D: return image.arrayed ? array : flat;
    case spv::Dim3D: return volume;
    case spv::DimCube: return cube;
    default: return std::nullopt;
    }
}

class Reflector {
public:
    Reflector(const Spirv& spirv, ShaderStage stage)
        : cross_(spirv), module_(spirv), used_(module_.usedVariables()), stage_(stage) {}

    Reflection run() {
        const auto entryPoints = cross_.get_entry_points_and_stages();
        // SPIR-V numbers its execution models in the same order.
        if (entryPoints.size() != 1 ||
            entryPoints[0].execution_model != static_cast<spv::ExecutionModel>(stage_)) {
            refuse("", fmt::format("this module is not a single {} shader", nameOf(stage_)),
                   "check that \"vertex\" and \"fragment\" name the right files");
            return result_;
        }
        result_.entryPoint = entryPoints[0].name;
        for (const spv::Capability capability : cross_.get_declared_capabilities())
            result_.capabilities.push_back(capability);
        cross_.update_active_builtins();
        result_.writesPosition = cross_.has_active_builtin(spv::BuiltInPosition, spv::StorageClassOutput);
        result_.writesPointSize = cross_.has_active_builtin(spv::BuiltInPointSize, spv::StorageClassOutput);
        readExecutionModes();
        refuseWhatCannotRun();

        const spirv_cross::ShaderResources all = cross_.get_shader_resources();
        if (!all.storage_buffers.empty() || !all.storage_images.empty())
            traffic_ = module_.traffic();
        for (const Resource& input : all.stage_inputs)
            result_.inputs.push_back(
                readVarying(input, stage_ != ShaderStage::vertex && precedesRasterizer(stage_)));
        for (const Resource& output : all.stage_outputs)
            result_.outputs.push_back(readVarying(output, stage_ == ShaderStage::tessControl));
        for (const Resource& block : all.uniform_buffers)
            addBlock(block, false);
        for (const Resource& block : all.push_constant_buffers)
            addBlock(block, true);
        for (const Resource& block : all.storage_buffers)
            addBuffer(block);
        for (const Resource& sampler : all.sampled_images)
            addSampler(sampler, Sampler::Kind::combined);
        for (const Resource& image : all.separate_images)
            addSampler(image, Sampler::Kind::image);
        for (const Resource& sampler : all.separate_samplers)
            addSampler(sampler, Sampler::Kind::sampler);
        for (const Resource& image : all.storage_images)
            addSampler(image, Sampler::Kind::storage);
        for (const spirv_cross::SpecializationConstant& constant : cross_.get_specialization_constants())
            if (!cross_.get_name(constant.id).starts_with(privatePrefix))
                result_.constants.push_back(
                    {constant.id, originalName(cross_.get_name(constant.id)),
                     valueType(cross_.get_type(cross_.get_constant(constant.id).constant_type), "").scalar});
        for (const auto* list : {&all.subpass_inputs, &all.atomic_counters, &all.acceleration_structures})
            for (const Resource& resource : *list)
                if (used_.contains(resource.id))
                    refuse(
                        resource.name,
                        fmt::format("\"{}\" is a kind of resource that a scene cannot supply", resource.name),
                        "use uniforms, samplers, storage buffers and storage images");
        return std::move(result_);
    }

private:
    void refuse(const std::string& name, std::string message, std::string remedy) {
        result_.problems.push_back(
            {Severity::error, Code::unsupportedShader, stage_, name, std::move(message), std::move(remedy)});
    }

    /// With no padding, which is the least that a device can need.
    double bytesIn(const SPIRType& type) const {
        if (!type.array.empty())
            return arraySize(type) * bytesIn(cross_.get_type(type.parent_type));
        double bytes =
            type.member_types.empty() ? std::max(type.width / 8, 4U) * type.vecsize * type.columns : 0;
        for (const SpirvId member : type.member_types)
            bytes += bytesIn(cross_.get_type(member));
        return bytes;
    }

    const SPIRType& heldBy(SpirvId variable) const {
        return cross_.get_type(cross_.get_type_from_variable(variable).parent_type);
    }

    void refuseWhatCannotRun() {
        if (std::ranges::count(result_.capabilities, spv::CapabilityPhysicalStorageBufferAddresses) > 0)
            result_.problems.push_back(
                {Severity::error, Code::unsupportedShader, stage_, "",
                 "this shader uses a buffer reference, and a scene has no address to give it",
                 "make it an ordinary storage block, named in the scene's \"buffers\""});
        // Drivers put these on a stack, once for each invocation.
        for (const spv::StorageClass storage : {spv::StorageClassFunction, spv::StorageClassPrivate})
            for (const SpirvId variable : module_.variablesIn(storage))
                if (const double bytes = bytesIn(heldBy(variable)); bytes > limits::variableBytes)
                    result_.problems.push_back(
                        {Severity::error, Code::limit, stage_, originalName(cross_.get_name(variable)),
                         fmt::format("the variable \"{}\" takes {:.0f} KiB, over the limit of {}",
                                     originalName(cross_.get_name(variable)), bytes / 1024,
                                     limits::variableBytes / 1024),
                         "make it smaller, or keep the data in a buffer or a texture"});
    }

    void readExecutionModes() {
        using enum Primitive;
        if (stage_ == ShaderStage::geometry) {
            for (const auto& [mode, primitive] :
                 {std::pair(spv::ExecutionModeInputPoints, points),
                  std::pair(spv::ExecutionModeInputLines, lines),
                  std::pair(spv::ExecutionModeTriangles, triangles),
                  std::pair(spv::ExecutionModeInputLinesAdjacency, linesAdjacency),
                  std::pair(spv::ExecutionModeInputTrianglesAdjacency, trianglesAdjacency)})
                if (cross_.get_execution_mode_bitset().get(mode))
                    result_.geometryInput = primitive;
            result_.geometryVertices = cross_.get_execution_mode_argument(spv::ExecutionModeOutputVertices);
        }
        if (stage_ != ShaderStage::compute)
            return;
        std::array<spirv_cross::SpecializationConstant, 3> constants{};
        cross_.get_work_group_size_specialization_constants(constants[0], constants[1], constants[2]);
        for (int axis = 0; axis < 3; ++axis)
            result_.groupSize[axis] =
                std::max(1U, constants[axis].id != 0
                                 ? cross_.evaluate_constant_u32(constants[axis].id)
                                 : cross_.get_execution_mode_argument(spv::ExecutionModeLocalSize, axis));
        for (const SpirvId variable : module_.variablesIn(spv::StorageClassWorkgroup))
            result_.sharedBytes +=
                static_cast<std::uint64_t>(std::min(bytesIn(heldBy(variable)), limits::magnitude));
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

    Varying readVarying(const Resource& resource, bool isPerVertex) {
        const bool isBlock = cross_.has_decoration(resource.base_type_id, spv::DecorationBlock);
        const bool isPatch =
            cross_.has_decoration(resource.id, spv::DecorationPatch) ||
            (isBlock && cross_.has_member_decoration(resource.base_type_id, 0, spv::DecorationPatch));
        const SPIRType& type = heldBy(resource.id);
        Varying varying = describe(
            isPerVertex && !isPatch && !type.array.empty() ? cross_.get_type(type.parent_type) : type,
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

    void addMember(const SPIRType& parent, std::uint32_t index, const Uniform& owner,
                   std::vector<Uniform>& leaves) {
        addLeaves(parent.member_types[index], memberOf(parent, index, owner), leaves);
    }

    Uniform memberOf(const SPIRType& parent, std::uint32_t index, Uniform leaf) const {
        const std::string& name = cross_.get_member_name(parent.self, index);
        leaf.name += (leaf.name.empty() ? "" : ".") +
                     (name.empty() ? fmt::format("member{}", index) : originalName(name));
        leaf.offset += cross_.type_struct_member_offset(parent, index);
        if (cross_.has_member_decoration(parent.self, index, spv::DecorationMatrixStride))
            leaf.matrixStride = cross_.type_struct_member_matrix_stride(parent, index);
        leaf.rowMajor = cross_.has_member_decoration(parent.self, index, spv::DecorationRowMajor);
        return leaf;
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
        ReflectedBlock block{resource.id, isPushConstant, used_.contains(resource.id),
                             static_cast<std::uint32_t>(size)};
        const std::string& instance = cross_.get_name(resource.id);
        const bool isArray = !cross_.get_type(resource.type_id).array.empty();
        // No ranges in a block that is used means that it is loaded whole.
        const auto ranges = isArray ? spirv_cross::SmallVector<spirv_cross::BufferRange>()
                                    : cross_.get_active_buffer_ranges(resource.id);
        block.elements.resize(descriptorCount(resource));
        for (std::size_t element = 0; element < block.elements.size(); ++element)
            for (std::uint32_t i = 0; i < type.member_types.size(); ++i) {
                const bool used =
                    block.used &&
                    (ranges.empty() ||
                     std::ranges::find(ranges, i, &spirv_cross::BufferRange::index) != ranges.end());
                addMember(type, i,
                          {.name = isArray ? fmt::format("{}[{}]", instance, element) : "",
                           .blockName = instance,
                           .stage = stage_,
                           .used = used},
                          block.elements[element]);
            }
        result_.blocks.push_back(std::move(block));
    }

    std::uint32_t descriptorCount(const Resource& resource) {
        const SPIRType& type = cross_.get_type(resource.type_id);
        if (used_.contains(resource.id) && !type.array.empty() &&
            (type.array.size() > 1 || arraySize(type) - 1 >= mostElements))
            refuse(resource.name,
                   fmt::format("\"{}\" is a kind of array that a scene cannot supply", resource.name),
                   fmt::format("give it one dimension, and a length of up to {}", mostElements));
        return std::clamp(arraySize(type), 1U, mostElements);
    }

    BufferLayout layoutOf(const SPIRType& block, const std::string& name) {
        BufferLayout layout;
        const auto last = static_cast<std::uint32_t>(block.member_types.size() - 1);
        const SPIRType& tail = cross_.get_type(block.member_types[last]);
        const bool hasArray = !tail.array.empty();
        layout.headBytes = hasArray ? cross_.type_struct_member_offset(block, last)
                                    : static_cast<std::uint32_t>(cross_.get_declared_struct_size(block));
        layout.stride = hasArray ? cross_.type_struct_member_array_stride(block, last) : 0;
        layout.fixedCount = arraySize(tail);
        if (std::max(layout.headBytes, layout.stride) > limits::mebibyte) {
            refuse(name,
                   fmt::format("\"{}\" has over 1 MiB before its last array, or in each element of it", name),
                   "give each large array a block of its own");
            result_.problems.back().code = Code::limit;
            return layout;
        }
        for (std::uint32_t i = 0; i < last + (hasArray ? 0 : 1); ++i)
            addMember(block, i, {}, layout.head);
        if (hasArray) {
            Uniform first = memberOf(block, last, {});
            first.name += "[]";
            addLeaves(tail.parent_type, first, layout.element);
        }
        return layout;
    }

    void addBuffer(const Resource& resource) {
        const SPIRType& type = cross_.get_type(resource.base_type_id);
        ReflectedBuffer& buffer =
            result_.buffers.emplace_back(ReflectedBuffer{resource.id, used_.contains(resource.id)});
        if (!buffer.used || type.member_types.empty())
            return;
        StorageBlock block{.traffic = traffic_[resource.id], .stage = stage_};
        for (const std::string& name :
             {cross_.get_name(resource.base_type_id), cross_.get_name(resource.id),
              type.member_types.size() == 1 ? cross_.get_member_name(type.self, 0) : ""})
            if (!name.empty() && !name.starts_with("gl_"))
                block.names.push_back(originalName(name));
        if (block.names.empty())
            block.names.push_back(
                fmt::format("binding{}", cross_.get_decoration(resource.id, spv::DecorationBinding)));
        block.layout = layoutOf(type, block.names.front());
        for (const std::uint32_t count = descriptorCount(resource); block.element < count; ++block.element)
            for (std::string& name : buffer.elements.emplace_back(block).names)
                name +=
                    cross_.get_type(resource.type_id).array.empty() ? "" : fmt::format("[{}]", block.element);
    }

    void addSampler(const Resource& resource, Sampler::Kind kind) {
        const SPIRType& type = cross_.get_type(resource.type_id);
        Sampler sampler{originalName(resource.name), kind, {}, stage_, used_.contains(resource.id)};
        if (kind != Sampler::Kind::sampler) {
            const std::optional<Sampler::Shape> shape = shapeOf(type.image);
            sampler.type = {shape.value_or(Sampler::Shape::flat),
                            valueType(cross_.get_type(type.image.type), sampler.name).scalar,
                            type.image.depth};
            if (sampler.used && !shape)
                refuse(sampler.name,
                       fmt::format("\"{}\" is a kind of sampler that a scene cannot supply", sampler.name),
                       "use a 1D, 2D, 3D, 2D array or cube sampler, with one sample");
        }
        if (kind == Sampler::Kind::storage) {
            sampler.traffic = traffic_[resource.id];
            if (const auto* format = std::ranges::find(spirvFormats, type.image.format);
                format != spirvFormats.end())
                sampler.format = static_cast<ImageFormat>(format - spirvFormats.begin());
            else if (sampler.used && type.image.format != spv::ImageFormatUnknown)
                refuse(sampler.name, fmt::format("no pass can have the format of \"{}\"", sampler.name),
                       fmt::format("use one of: {}", keywordsOf(ImageFormat())));
        }

        ReflectedSampler& reflected = result_.samplers.emplace_back(ReflectedSampler{resource.id});
        for (std::uint32_t i = 0, count = descriptorCount(resource); i < count; ++i) {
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
    SpirvModule module_;
    std::set<SpirvId> used_;
    std::map<SpirvId, Traffic> traffic_;
    ShaderStage stage_;
    Reflection result_;
};

} // namespace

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
