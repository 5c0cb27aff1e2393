#include "render/record/barriers.hpp"

namespace diorama {

gpu::Access accessFor(const Need& need) {
    namespace access = gpu::access;
    using access::Flag;
    using access::Layout;
    const vk::PipelineStageFlags2 shaders =
        need.isCompute ? access::Stage::eComputeShader
                       : access::Stage::ePreRasterizationShaders | access::Stage::eFragmentShader;
    switch (need.role) {
    case Role::color: return access::colorTarget;
    case Role::depth: // Samples are resolved as if they were colour, even those of depth.
        return {access::depthTarget.stages | access::colorTarget.stages,
                access::depthTarget.flags | access::colorTarget.flags, access::depthTarget.layout};
    case Role::sampled: return {shaders, Flag::eShaderRead, Layout::eShaderReadOnlyOptimal};
    case Role::storageRead: return {shaders, Flag::eShaderRead, Layout::eGeneral};
    case Role::storageWrite: return {shaders, Flag::eShaderRead | Flag::eShaderWrite, Layout::eGeneral};
    case Role::copySource: return access::copySource;
    case Role::copyTarget: return access::copyTarget;
    default:
        return {access::Stage::eTransfer, Flag::eTransferRead | Flag::eTransferWrite,
                Layout::eTransferSrcOptimal};
    }
}

std::optional<Barrier> barrierFor(const Need& need, ResourceState& state) {
    gpu::Access to = accessFor(need);
    if (need.isBuffer)
        to.layout = vk::ImageLayout::eUndefined;
    if (!writes(need.role) && to.layout == state.layout) {
        const bool isVisible =
            (state.readers.stages & to.stages) == to.stages && (state.readers.flags & to.flags) == to.flags;
        state.readers.stages |= to.stages;
        state.readers.flags |= to.flags;
        if (isVisible || !state.write.stages)
            return std::nullopt;
        return Barrier{{state.write.stages, state.write.flags, state.layout}, to};
    }
    // Readers need only to have finished, and they have already waited for the write before them.
    const Barrier barrier{{state.write.stages | state.readers.stages, state.write.flags,
                           need.keepsContents ? state.layout : vk::ImageLayout::eUndefined},
                          to};
    state = writes(need.role) ? ResourceState{to.layout, to} : ResourceState{to.layout, {to.stages}, to};
    return barrier;
}

} // namespace diorama
