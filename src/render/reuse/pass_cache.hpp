// What the last frame left in the graph's images and buffers. When a paused frame is drawn again, the passes
// that would only repeat themselves are left out.
#pragma once

#include "frame/frame.hpp"
#include "render/resident/resources.hpp"

namespace diorama {

/// The default has nothing that a frame could use.
class PassCache {
public:
    PassCache() = default;

    /// What this frame will leave, once it has run in place of or after the one that left `last`.
    /// Its resources must have been allocated.
    PassCache(const Frame& frame, std::shared_ptr<const ResidentStage> resident, Resources& resources,
              const PassCache& last);

    /// Whether the last frame's result stands for this one of the frame's passes.
    bool skips(const Pass& pass) const;

    /// The same, by the graph's passes. Empty if none is reused.
    const std::vector<bool>& reused() const { return reused_; }

private:
    std::shared_ptr<const ResidentStage> resident_; ///< The signatures hold addresses of what it owns.
    Succession succession_ = Succession::first;
    Hash wiring_;
    std::vector<std::optional<Hash>> signatures_; ///< Nothing for a pass that must always run.
    std::vector<bool> reused_;
};

} // namespace diorama
