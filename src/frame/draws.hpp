// A pass's work as the device is given it. The recorder sees no more of a pass than this, so a hash of it
// tells whether running the pass again would give the same result.
#pragma once

#include "frame/sources.hpp"

namespace diorama {

/// Opaque, so that what goes into a uniform can reach the device only as that uniform's bytes.
class UniformValues {
public:
    UniformValues(const Frame& frame, const Pass& pass, const Surface& surface, const Item& item)
        : frame_(&frame), pass_(&pass), surface_(&surface), item_(&item) {}

    const std::vector<UniformBlock>& blocks() const { return surface_->program->linked->blocks; }

    /// `places` are in step with blocks().
    void write(std::span<std::byte* const> places) const {
        writeUniforms(*frame_, *pass_, *surface_, *item_, places);
    }

private:
    const Frame* frame_;
    const Pass* pass_;
    const Surface* surface_;
    const Item* item_;
};

/// One draw call, or one dispatch. It points into the frame.
struct Draw {
    const Surface* surface = nullptr;
    UniformValues uniforms;
    const Drawable* drawable = nullptr;  ///< Null for a dispatch.
    const Vertices* deformed = nullptr;  ///< In place of the mesh's own vertices.
    std::span<const Instance> instances; ///< Empty if the surface takes none.
    std::uint32_t firstInstance = 0;
    std::uint32_t count = 1;
    bool mirrored = false;
    std::optional<glm::ivec2> onlyPixel;
};

void forEachDrawOf(const Frame& frame, const Pass& pass, const auto& visit) {
    const Stage& stage = *frame.stage;
    if (const auto* dispatch = std::get_if<Dispatch>(&pass.step->job)) {
        const Surface& surface = stage.surfaces[dispatch->surface];
        visit(Draw{&surface, {frame, pass, surface, frame.itemOf({})}});
    }
    for (const Batch& batch : frame.batchesOf(pass)) {
        const Surface& surface = stage.surfaceOf(batch.drawable);
        const Item& item = frame.itemOf(batch);
        const std::size_t length = batch.item && surface.takesInstances() ? surface.instanceLength() : 0;
        visit(Draw{&surface,
                   {frame, pass, surface, item},
                   &stage.drawables[batch.drawable],
                   item.deformed >= 0 ? &frame.deformed[item.deformed] : nullptr,
                   std::span(frame.instances).subspan(batch.firstInstance * length, batch.count * length),
                   batch.firstInstance,
                   batch.count,
                   batch.mirrored,
                   batch.onlyPixel});
    }
}

} // namespace diorama
