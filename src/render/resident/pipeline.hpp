// A graphics or compute pipeline and its layout, made from a surface's reflected program.
#pragma once

#include "gpu/pipeline_cache.hpp"
#include "render/resident/formats.hpp"

namespace diorama {

/// Culling, winding, depth test and depth write are set for each draw. So are vertex strides: each input
/// that is used has a binding of its own, in order, and one that the mesh lacks gets a stride of 0.
class Pipeline {
public:
    /// The surface must have passed checkStep().
    Pipeline(const gpu::Device& device, const gpu::PipelineCache& cache, const Surface& surface,
             const TargetFormats& formats, bool wireframe);

    /// Equal when the constructor would make the same pipeline.
    static Hash keyOf(const Surface& surface, const TargetFormats& formats, bool wireframe);

    vk::PipelineBindPoint bindPoint() const { return bindPoint_; }
    vk::Pipeline handle() const { return *pipeline_; }
    vk::PipelineLayout layout() const { return *layout_; }
    vk::DescriptorSetLayout setLayout() const { return *setLayout_; }

private:
    vk::PipelineBindPoint bindPoint_;
    vk::raii::DescriptorSetLayout setLayout_{nullptr};
    vk::raii::PipelineLayout layout_{nullptr};
    vk::raii::Pipeline pipeline_{nullptr};
};

vk::DescriptorType descriptorTypeOf(const Sampler& sampler);

} // namespace diorama
