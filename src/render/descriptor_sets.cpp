#include "render/descriptor_sets.hpp"

#include <algorithm>
#include <deque>

namespace diorama {

DescriptorSets::DescriptorSets(const gpu::Device& device, const ResidentStage& resident, vk::Buffer uniforms,
                               vk::ImageView shadowMaps)
    : sets_(resident.surfaces.size()) {
    // The writes point into these, and a deque does not move what it holds.
    std::deque<vk::DescriptorBufferInfo> buffers;
    std::deque<vk::DescriptorImageInfo> images;
    std::vector<vk::WriteDescriptorSet> writes;
    std::vector<std::size_t> surfaceOfWrite;
    std::vector<vk::DescriptorSetLayout> layouts;
    for (std::size_t i = 0; i < resident.surfaces.size(); ++i) {
        const ResidentSurface& surface = resident.surfaces[i];
        if (!surface.pipeline)
            continue;
        const LinkedProgram& program = *resident.stage->surfaces[i].program->linked;
        layouts.push_back(surface.pipeline->setLayout());
        for (const UniformBlock& block : program.blocks)
            writes.emplace_back(nullptr, block.binding, 0, 1, vk::DescriptorType::eUniformBufferDynamic,
                                nullptr, &buffers.emplace_back(uniforms, 0, block.size));
        for (std::size_t k = 0; k < program.samplers.size(); ++k) {
            const auto& [texture, sampler] = surface.samplers[k];
            if (sampler)
                writes.emplace_back(nullptr, program.samplers[k].binding, program.samplers[k].element, 1,
                                    descriptorTypeOf(program.samplers[k]),
                                    &images.emplace_back(**sampler, texture ? texture->view() : shadowMaps,
                                                         gpu::access::sampled.layout));
        }
        surfaceOfWrite.resize(writes.size(), i);
    }
    if (layouts.empty())
        return;

    std::vector<vk::DescriptorPoolSize> sizes;
    using enum vk::DescriptorType;
    for (const vk::DescriptorType type :
         {eUniformBufferDynamic, eCombinedImageSampler, eSampledImage, eSampler})
        sizes.emplace_back(type,
                           1 + std::ranges::count(writes, type, &vk::WriteDescriptorSet::descriptorType));
    pool_ = device.handle().createDescriptorPool({{}, static_cast<std::uint32_t>(layouts.size()), sizes});

    // Through the plain handle, because the RAII type would free each set on its own.
    const std::vector<vk::DescriptorSet> allocated =
        (*device.handle()).allocateDescriptorSets({*pool_, layouts}, *device.handle().getDispatcher());
    auto next = allocated.begin();
    for (std::size_t i = 0; i < sets_.size(); ++i)
        if (resident.surfaces[i].pipeline)
            sets_[i] = *next++;
    for (std::size_t i = 0; i < writes.size(); ++i)
        writes[i].dstSet = sets_[surfaceOfWrite[i]];
    device.handle().updateDescriptorSets(writes, {});
}

} // namespace diorama
