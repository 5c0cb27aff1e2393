// The descriptor sets of one frame in flight. Uniform blocks are dynamic, so a set stays as it is from frame
// to frame and only offsets change. A surface has one for each way in which its doubled images can stand.
#pragma once

#include "render/resident/resources.hpp"

namespace diorama {

/// Valid for as long as the stage, the buffer and the resources' generation stay the same.
class DescriptorSets {
public:
    DescriptorSets(const gpu::Device& device, const ResidentStage& resident, vk::Buffer uniforms)
        : device_(device), resident_(resident), uniforms_(uniforms) {}

    vk::DescriptorSet get(int surface, const Pipeline& pipeline, Resources& resources);

private:
    vk::DescriptorSet allocate(const Pipeline& pipeline, std::uint32_t descriptors);
    vk::DescriptorSet create(int index, const Pipeline& pipeline, Resources& resources);

    const gpu::Device& device_;
    const ResidentStage& resident_;
    vk::Buffer uniforms_;
    std::vector<vk::raii::DescriptorPool> pools_;
    std::uint32_t room_ = 0; ///< In the last pool, for descriptors of any one type, and for sets.
    std::map<std::pair<int, std::vector<const Resource*>>, vk::DescriptorSet> sets_; ///< Owned by the pools.
};

} // namespace diorama
