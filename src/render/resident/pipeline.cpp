#include "render/resident/pipeline.hpp"

#include "base/archive.hpp"
#include "render/resident/geometry.hpp"

#include <algorithm>

namespace diorama {
namespace {

vk::ShaderStageFlagBits stageFlag(ShaderStage stage) {
    using enum vk::ShaderStageFlagBits;
    return PerStage<vk::ShaderStageFlagBits>{
        {eVertex, eTessellationControl, eTessellationEvaluation, eGeometry, eFragment, eCompute}}[stage];
}

std::vector<vk::DescriptorSetLayoutBinding> descriptorBindings(const LinkedProgram& program) {
    std::vector<vk::DescriptorSetLayoutBinding> bindings;
    const auto add = [&](const auto& resource, vk::DescriptorType type) {
        if (resource.element == 0)
            bindings.emplace_back(resource.binding, type, 1, stageFlag(resource.stage));
        else
            ++bindings.back().descriptorCount;
    };
    for (const UniformBlock& block : program.blocks)
        add(block, vk::DescriptorType::eUniformBufferDynamic);
    for (const StorageBlock& block : program.buffers)
        add(block, vk::DescriptorType::eStorageBuffer);
    for (const Sampler& sampler : program.samplers)
        if (sampler.used)
            add(sampler, descriptorTypeOf(sampler));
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

vk::raii::Pipeline createGraphics(const gpu::Device& device, const gpu::PipelineCache& cache,
                                  const Surface& surface, const TargetFormats& formats, bool wireframe,
                                  vk::PipelineLayout layout,
                                  const std::vector<vk::PipelineShaderStageCreateInfo>& stages) {
    const DrawState& state = surface.state;
    const VertexLayout vertexLayout = vertexLayoutOf(surface);
    using enum vk::PrimitiveTopology;
    const vk::PipelineVertexInputStateCreateInfo input({}, vertexLayout.bindings, vertexLayout.attributes);
    const vk::PipelineInputAssemblyStateCreateInfo assembly(
        {}, std::array{eTriangleList, eLineList, ePointList, ePatchList, eLineListWithAdjacency,
                       eTriangleListWithAdjacency, eTriangleList,
                       eTriangleList}[static_cast<std::size_t>(state.primitive)]);
    // OpenGL's domain is upside down to Vulkan's, which changes what "ccw" means in an evaluation shader.
    const vk::PipelineTessellationDomainOriginStateCreateInfo origin(
        surface.program->hasOpenGlClip ? vk::TessellationDomainOrigin::eLowerLeft
                                       : vk::TessellationDomainOrigin::eUpperLeft);
    const vk::PipelineTessellationStateCreateInfo tessellation({}, state.patch, &origin);
    const vk::PipelineViewportStateCreateInfo viewport({}, 1, nullptr, 1, nullptr);
    const auto rasterization = vk::PipelineRasterizationStateCreateInfo()
                                   .setPolygonMode(wireframe && device.features().fillModeNonSolid == VK_TRUE
                                                       ? vk::PolygonMode::eLine
                                                       : vk::PolygonMode::eFill)
                                   .setDepthBiasEnable(state.depthOnly ? VK_TRUE : VK_FALSE)
                                   .setDepthBiasConstantFactor(2)
                                   .setDepthBiasSlopeFactor(1.5)
                                   .setLineWidth(1);
    const vk::PipelineMultisampleStateCreateInfo multisample({}, formats.samples);
    const auto depth =
        vk::PipelineDepthStencilStateCreateInfo().setDepthCompareOp(vk::CompareOp::eLessOrEqual);

    // An image that this shader has no output for stays as it is.
    const std::vector<FragmentOutput>& outputs = surface.program->linked->outputs;
    std::vector<vk::PipelineColorBlendAttachmentState> blends(formats.colorCount);
    for (std::size_t i = 0; i < std::min(blends.size(), outputs.size()); ++i)
        if (state.writesColor && !outputs[i].name.empty())
            blends[i] = blendState(state.blendInUse());
    const vk::PipelineColorBlendStateCreateInfo blending({}, VK_FALSE, {}, blends);
    const vk::PipelineRenderingCreateInfo rendering(0, formats.colorCount, formats.colors.data(),
                                                    formats.depth);

    using enum vk::DynamicState;
    std::vector dynamicStates{eViewport,  eScissor,         eCullMode,
                              eFrontFace, eDepthTestEnable, eDepthWriteEnable};
    if (!vertexLayout.bindings.empty())
        dynamicStates.push_back(eVertexInputBindingStride);
    const vk::PipelineDynamicStateCreateInfo dynamic({}, dynamicStates);
    return device.handle().createGraphicsPipeline(
        cache.handle(), vk::GraphicsPipelineCreateInfo(
                            {}, stages, &input, &assembly, state.patch > 0 ? &tessellation : nullptr,
                            &viewport, &rasterization, &multisample, &depth, &blending, &dynamic, layout)
                            .setPNext(&rendering));
}

} // namespace

vk::DescriptorType descriptorTypeOf(const Sampler& sampler) {
    using enum vk::DescriptorType;
    return std::array{eCombinedImageSampler, eSampledImage, eSampler,
                      eStorageImage}[static_cast<std::size_t>(sampler.kind)];
}

Hash Pipeline::keyOf(const Surface& surface, const TargetFormats& formats, bool wireframe) {
    DrawState baked = surface.state; // Less what is set for each draw.
    baked.cull = {};
    baked.depthTest = baked.depthWrite = baked.wireframe = false;
    const VertexLayout layout = vertexLayoutOf(surface);
    return hashOf(surface.program->hash, baked, wireframe, formats, layout);
}

Pipeline::Pipeline(const gpu::Device& device, const gpu::PipelineCache& cache, const Surface& surface,
                   const TargetFormats& formats, bool wireframe) {
    const LinkedProgram& program = *surface.program->linked;
    const std::vector<vk::DescriptorSetLayoutBinding> bindings = descriptorBindings(program);
    setLayout_ = device.handle().createDescriptorSetLayout({{}, bindings});
    layout_ = device.handle().createPipelineLayout({{}, *setLayout_});

    std::vector<vk::SpecializationMapEntry> entries;
    std::vector<std::uint32_t> values;
    for (const auto& [id, value] : surface.program->specialization) {
        entries.emplace_back(id, values.size() * sizeof value, sizeof value);
        values.push_back(value);
    }
    const auto specialization =
        vk::SpecializationInfo().setMapEntries(entries).setData<std::uint32_t>(values);

    std::vector<vk::raii::ShaderModule> modules;
    std::vector<vk::PipelineShaderStageCreateInfo> stages;
    for (const ShaderStage stage : shaderStages)
        if (program.has(stage))
            stages.push_back(
                {{},
                 stageFlag(stage),
                 *modules.emplace_back(device.handle(), vk::ShaderModuleCreateInfo({}, program.spirv[stage])),
                 program.entryPoints[stage].c_str(),
                 entries.empty() ? nullptr : &specialization});

    const bool isCompute = program.has(ShaderStage::compute);
    bindPoint_ = isCompute ? vk::PipelineBindPoint::eCompute : vk::PipelineBindPoint::eGraphics;
    pipeline_ = isCompute
                    ? device.handle().createComputePipeline(cache.handle(), {{}, stages.front(), *layout_})
                    : createGraphics(device, cache, surface, formats, wireframe, *layout_, stages);
}

} // namespace diorama
