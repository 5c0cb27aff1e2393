// A graphics pipeline and its layout, made from a surface's reflected program.
#pragma once

#include "gpu/pipeline_cache.hpp"
#include "stage/surface.hpp"

namespace diorama {

/// Of uniform blocks, and of vertex inputs, in one pipeline. It lets a draw keep its lists on the stack.
inline constexpr std::uint32_t mostBindings = 32;

/// The attachments that a stage is drawn into.
struct TargetFormats {
    vk::Format color;
    vk::Format depth;
    vk::Format shadow;
    vk::SampleCountFlagBits samples;
};

/// Culling, winding, depth test and depth write are set for each draw. So are vertex strides: each input
/// that is used has a binding of its own, in order, and one that the mesh lacks gets a stride of 0.
class Pipeline {
public:
    /// Throws InputError if the device cannot run the program.
    Pipeline(const gpu::Device& device, const gpu::PipelineCache& cache, const Surface& surface,
             const TargetFormats& formats, bool wireframe);

    /// Equal when the constructor would make the same pipeline.
    static Hash keyOf(const Surface& surface, const TargetFormats& formats, bool wireframe);

    vk::Pipeline handle() const { return *pipeline_; }
    vk::PipelineLayout layout() const { return *layout_; }
    vk::DescriptorSetLayout setLayout() const { return *setLayout_; }

private:
    vk::raii::DescriptorSetLayout setLayout_{nullptr};
    vk::raii::PipelineLayout layout_{nullptr};
    vk::raii::Pipeline pipeline_{nullptr};
};

vk::DescriptorType descriptorTypeOf(const Sampler& sampler);

} // namespace diorama
