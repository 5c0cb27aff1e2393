// One descriptor set for each surface of a stage. Uniform blocks are dynamic, so the sets stay as they
// are from frame to frame and only offsets change.
#pragma once

#include "render/resident_stage.hpp"

namespace diorama {

class DescriptorSets {
public:
    DescriptorSets(const gpu::Device& device, const ResidentStage& resident, vk::Buffer uniforms,
                   vk::ImageView shadowMaps);

    vk::DescriptorSet operator[](int surface) const { return sets_[surface]; }

private:
    vk::raii::DescriptorPool pool_{nullptr};
    std::vector<vk::DescriptorSet> sets_; ///< Owned by the pool.
};

} // namespace diorama
