#include "render/pipeline.hpp"

#include "base/archive.hpp"
#include "render/geometry.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace diorama {
namespace {

vk::ShaderStageFlagBits stageFlag(ShaderStage stage) {
    return stage == ShaderStage::vertex ? vk::ShaderStageFlagBits::eVertex
                                        : vk::ShaderStageFlagBits::eFragment;
}

void checkLimits(const gpu::Device& device, const Program& program, std::size_t attributeCount) {
    const LinkedProgram& linked = *program.linked;
    const vk::PhysicalDeviceLimits& limits = device.properties().limits;
    const auto refuse = [&](const std::string& cause) {
        return InputError(
            Code::unsupportedShader, program.files[1],
            fmt::format("{} cannot run these shaders: {}", device.properties().deviceName.data(), cause),
            "simplify them, or choose another device with --device");
    };
    const auto check = [&](std::string_view what, std::size_t count, std::size_t most) {
        if (count > most)
            throw refuse(fmt::format("they have {} {}, and it allows {}", count, what, most));
    };
    check("uniform blocks", linked.blocks.size(),
          std::min({limits.maxDescriptorSetUniformBuffersDynamic, limits.maxPerStageDescriptorUniformBuffers,
                    mostBindings}));
    check("vertex inputs", attributeCount,
          std::min({limits.maxVertexInputAttributes, limits.maxVertexInputBindings, mostBindings}));
    check("samplers", static_cast<std::size_t>(std::ranges::count(linked.samplers, true, &Sampler::used)),
          std::min(limits.maxPerStageDescriptorSamplers, limits.maxPerStageDescriptorSampledImages));
    check("varying components",
          std::size_t{linked.varyingLocations} * 4 + 7, // Position, point size and the like take the rest.
          std::min(limits.maxVertexOutputComponents, limits.maxFragmentInputComponents));
    for (const UniformBlock& block : linked.blocks)
        check("bytes in one uniform block", block.size, limits.maxUniformBufferRange);
    for (const std::uint32_t capability : linked.capabilities)
        if (!device.supportsCapability(capability))
            throw refuse(fmt::format("they need SPIR-V capability {}", capability));
}

std::vector<vk::DescriptorSetLayoutBinding> descriptorBindings(const LinkedProgram& program) {
    std::vector<vk::DescriptorSetLayoutBinding> bindings;
    bindings.reserve(program.blocks.size() + program.samplers.size());
    for (const UniformBlock& block : program.blocks)
        bindings.emplace_back(block.binding, vk::DescriptorType::eUniformBufferDynamic, 1,
                              stageFlag(block.stage));
    for (const Sampler& sampler : program.samplers) {
        if (sampler.used && sampler.element == 0)
            bindings.emplace_back(sampler.binding, descriptorTypeOf(sampler), 1, stageFlag(sampler.stage));
        else if (sampler.used)
            ++bindings.back().descriptorCount;
    }
    return bindings;
}

struct VertexLayout {
    std::vector<vk::VertexInputBindingDescription> bindings;
    std::vector<vk::VertexInputAttributeDescription> attributes;
};

VertexLayout vertexLayoutOf(const Surface& surface) {
    VertexLayout layout;
    const std::vector<VertexInput>& inputs = surface.program->linked->inputs;
    for (std::size_t i = 0; i < inputs.size(); ++i) {
        if (!inputs[i].used)
            continue;
        const InputBinding& source = surface.inputs[i];
        const auto binding = static_cast<std::uint32_t>(layout.bindings.size());
        layout.bindings.emplace_back(binding, 0,
                                     source.instanceRow >= 0 ? vk::VertexInputRate::eInstance
                                                             : vk::VertexInputRate::eVertex);
        const vk::Format format = source.attribute ? streamOf(*source.attribute).format
                                  : inputs[i].type.scalar == Scalar::int32  ? vk::Format::eR32G32B32A32Sint
                                  : inputs[i].type.scalar == Scalar::uint32 ? vk::Format::eR32G32B32A32Uint
                                                                            : vk::Format::eR32G32B32A32Sfloat;
        for (std::uint32_t column = 0; column < inputs[i].type.columns; ++column)
            layout.attributes.emplace_back(inputs[i].location + column, binding, format,
                                           column * sizeof(glm::vec4));
    }
    return layout;
}

/// The picture holds colour multiplied by alpha, so that it stays right over a transparent background.
vk::PipelineColorBlendAttachmentState blendState(Blend blend) {
    using enum vk::BlendFactor;
    using enum vk::ColorComponentFlagBits;
    const vk::BlendFactor kept = blend == Blend::add ? eOne : eOneMinusSrcAlpha;
    return {blend == Blend::opaque ? VK_FALSE : VK_TRUE,
            eSrcAlpha,
            kept,
            vk::BlendOp::eAdd,
            eOne,
            kept,
            vk::BlendOp::eAdd,
            eR | eG | eB | eA};
}

} // namespace

vk::DescriptorType descriptorTypeOf(const Sampler& sampler) {
    using enum vk::DescriptorType;
    return std::array{eCombinedImageSampler, eSampledImage, eSampler}[static_cast<std::size_t>(sampler.kind)];
}

Hash Pipeline::keyOf(const Surface& surface, const TargetFormats& formats, bool wireframe) {
    const DrawState& state = surface.state;
    const VertexLayout layout = vertexLayoutOf(surface);
    return hashOf(surface.program->hash, state.primitive, state.blend, state.depthOnly, wireframe, formats,
                  layout.bindings, layout.attributes);
}

Pipeline::Pipeline(const gpu::Device& device, const gpu::PipelineCache& cache, const Surface& surface,
                   const TargetFormats& formats, bool wireframe) {
    const LinkedProgram& program = *surface.program->linked;
    const DrawState& state = surface.state;
    const VertexLayout vertexLayout = vertexLayoutOf(surface);
    checkLimits(device, *surface.program, vertexLayout.attributes.size());

    const std::vector<vk::DescriptorSetLayoutBinding> bindings = descriptorBindings(program);
    setLayout_ = device.handle().createDescriptorSetLayout({{}, bindings});
    layout_ = device.handle().createPipelineLayout({{}, *setLayout_});

    const vk::raii::ShaderModule vertex(device.handle(), vk::ShaderModuleCreateInfo({}, program.spirv[0]));
    const vk::raii::ShaderModule fragment(device.handle(), vk::ShaderModuleCreateInfo({}, program.spirv[1]));
    const std::array stages{vk::PipelineShaderStageCreateInfo({}, vk::ShaderStageFlagBits::eVertex, *vertex,
                                                              program.entryPoints[0].c_str()),
                            vk::PipelineShaderStageCreateInfo({}, vk::ShaderStageFlagBits::eFragment,
                                                              *fragment, program.entryPoints[1].c_str())};

    using enum vk::PrimitiveTopology;
    const vk::PipelineVertexInputStateCreateInfo input({}, vertexLayout.bindings, vertexLayout.attributes);
    const vk::PipelineInputAssemblyStateCreateInfo assembly(
        {}, std::array{eTriangleList, eLineList, ePointList}[static_cast<std::size_t>(state.primitive)]);
    const vk::PipelineViewportStateCreateInfo viewport({}, 1, nullptr, 1, nullptr);
    const auto rasterization = vk::PipelineRasterizationStateCreateInfo()
                                   .setPolygonMode(wireframe && device.features().fillModeNonSolid == VK_TRUE
                                                       ? vk::PolygonMode::eLine
                                                       : vk::PolygonMode::eFill)
                                   .setDepthBiasEnable(state.depthOnly ? VK_TRUE : VK_FALSE)
                                   .setDepthBiasConstantFactor(2)
                                   .setDepthBiasSlopeFactor(1.5)
                                   .setLineWidth(1);
    const vk::PipelineMultisampleStateCreateInfo multisample({}, state.depthOnly ? vk::SampleCountFlagBits::e1
                                                                                 : formats.samples);
    const auto depth =
        vk::PipelineDepthStencilStateCreateInfo().setDepthCompareOp(vk::CompareOp::eLessOrEqual);

    const std::uint32_t colorCount = state.depthOnly ? 0 : 1;
    const vk::PipelineColorBlendAttachmentState blend = blendState(state.blend);
    const vk::PipelineColorBlendStateCreateInfo blending({}, VK_FALSE, {}, colorCount, &blend);
    const vk::PipelineRenderingCreateInfo rendering(0, colorCount, &formats.color,
                                                    state.depthOnly ? formats.shadow : formats.depth);

    using enum vk::DynamicState;
    std::vector dynamicStates{eViewport,  eScissor,         eCullMode,
                              eFrontFace, eDepthTestEnable, eDepthWriteEnable};
    if (!vertexLayout.bindings.empty())
        dynamicStates.push_back(eVertexInputBindingStride);
    const vk::PipelineDynamicStateCreateInfo dynamic({}, dynamicStates);
    pipeline_ = device.handle().createGraphicsPipeline(
        cache.handle(),
        vk::GraphicsPipelineCreateInfo({}, stages, &input, &assembly, nullptr, &viewport, &rasterization,
                                       &multisample, &depth, &blending, &dynamic, *layout_)
            .setPNext(&rendering));
}

} // namespace diorama
