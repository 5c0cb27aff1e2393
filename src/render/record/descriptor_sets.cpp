#include "render/record/descriptor_sets.hpp"

#include <deque>

namespace diorama {

vk::DescriptorSet DescriptorSets::allocate(const Pipeline& pipeline, std::uint32_t descriptors) {
    if (descriptors >= room_) {
        room_ = std::max(descriptors + 1, 64U << std::min<std::size_t>(pools_.size(), 6));
        std::vector<vk::DescriptorPoolSize> sizes;
        using enum vk::DescriptorType;
        for (const vk::DescriptorType type : {eUniformBufferDynamic, eStorageBuffer, eCombinedImageSampler,
                                              eSampledImage, eSampler, eStorageImage})
            sizes.emplace_back(type, room_);
        pools_.push_back(device_.handle().createDescriptorPool({{}, room_, sizes}));
    }
    room_ -= descriptors + 1;
    // Through the plain handle, because the RAII type would free each set on its own.
    const vk::DescriptorSetLayout layout = pipeline.setLayout();
    return (*device_.handle())
        .allocateDescriptorSets({*pools_.back(), layout}, *device_.handle().getDispatcher())
        .front();
}

vk::DescriptorSet DescriptorSets::create(int index, const Pipeline& pipeline, Resources& resources) {
    const Surface& surface = resident_.stage->surfaces[index];
    const LinkedProgram& program = *surface.program->linked;
    // The writes point into these, and a deque does not move what it holds.
    std::deque<vk::DescriptorBufferInfo> buffers;
    std::deque<vk::DescriptorImageInfo> images;
    std::vector<vk::WriteDescriptorSet> writes;
    for (const UniformBlock& block : program.blocks)
        writes.emplace_back(nullptr, block.binding, block.element, 1,
                            vk::DescriptorType::eUniformBufferDynamic, nullptr,
                            &buffers.emplace_back(uniforms_, 0, block.size));
    for (std::size_t i = 0; i < program.buffers.size(); ++i)
        writes.emplace_back(
            nullptr, program.buffers[i].binding, program.buffers[i].element, 1,
            vk::DescriptorType::eStorageBuffer, nullptr,
            &buffers.emplace_back(resources[surface.buffers[i]].buffer->handle(), 0, VK_WHOLE_SIZE));
    for (std::size_t i = 0; i < program.samplers.size(); ++i) {
        const Sampler& sampler = program.samplers[i];
        if (!sampler.used)
            continue;
        const ResidentSampler& resident = resident_.samplers[index][i];
        const bool isStorage = sampler.kind == Sampler::Kind::storage;
        const int layer = surface.samplers[i].layer;
        vk::ImageView view = resident.texture ? resident.texture->texture.view() : nullptr;
        if (const std::optional<ImageId> drawn = surface.samplers[i].drawn;
            drawn && sampler.kind != Sampler::Kind::sampler)
            view = isStorage    ? *resources[*drawn].storageView
                   : layer >= 0 ? *resources[*drawn].layerViews[layer]
                                : resources[*drawn].texture->view();
        writes.emplace_back(
            nullptr, sampler.binding, sampler.element, 1, descriptorTypeOf(sampler),
            &images.emplace_back(**resident.sampler, view,
                                 accessFor({isStorage ? Role::storageRead : Role::sampled}).layout));
    }
    const vk::DescriptorSet set = allocate(pipeline, static_cast<std::uint32_t>(writes.size()));
    for (vk::WriteDescriptorSet& write : writes)
        write.dstSet = set;
    device_.handle().updateDescriptorSets(writes, {});
    return set;
}

vk::DescriptorSet DescriptorSets::get(int surface, const Pipeline& pipeline, Resources& resources) {
    const Stage& stage = *resident_.stage;
    std::vector<const Resource*> doubled;
    for (std::size_t i = 0; i < stage.surfaces[surface].samplers.size(); ++i)
        if (const std::optional<ImageId> drawn = stage.surfaces[surface].samplers[i].drawn;
            drawn && stage.graph.images[*drawn].isDoubled &&
            stage.surfaces[surface].program->linked->samplers[i].used)
            doubled.push_back(&resources[*drawn]);
    vk::DescriptorSet& set = sets_[{surface, std::move(doubled)}];
    if (!set)
        set = create(surface, pipeline, resources);
    return set;
}

} // namespace diorama
