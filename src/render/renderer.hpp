// Draws Frames. The window and `render` both come through here, which is why they give the same pixels.
#pragma once

#include "frame/frame.hpp"
#include "render/descriptor_sets.hpp"
#include "render/targets.hpp"

#include <stop_token>

namespace diorama {

/// Asks that shaders which may never end be run a tile at a time.
struct Pacing {
    std::stop_token stop;
    /// Called after each tile with the frame's time so far, less that in which a driver may have compiled.
    std::function<void(double seconds)> onTile;
    Memo<Hash, Tiler> tilers; ///< By the programs that were timed.
};

/// A frame is begin(), then draw() and whatever the caller records, then submit() on what begin() returned.
class Renderer {
public:
    static constexpr std::size_t framesInFlight = 2;

    explicit Renderer(const gpu::Device& device) : device_(device), slots_{Slot(device), Slot(device)} {}

    /// Moves on to the next slot, and waits for the frame that last used it.
    gpu::Commands& begin();

    /// Throws MachineError, having recorded nothing, if the frame does not fit the device.
    /// With `pacing` it may submit and wait, and returns false if it was asked to stop.
    bool draw(const Frame& frame, const std::shared_ptr<const ResidentStage>& resident,
              Pacing* pacing = nullptr);

    /// What was last drawn, ready to be copied; or null if nothing has been.
    const gpu::Texture* picture() const { return targets_ ? &targets_->picture() : nullptr; }

    /// Which of the frames in flight is being recorded, for callers that keep something for each.
    std::size_t slotIndex() const { return current_; }

private:
    /// Everything that one frame in flight uses.
    struct Slot {
        explicit Slot(const gpu::Device& device) : commands(device) {}

        std::shared_ptr<const ResidentStage> resident;
        std::shared_ptr<const Targets> targets;
        std::optional<gpu::Buffer> memory;
        std::optional<DescriptorSets> sets;
        gpu::Commands commands;
    };

    const gpu::Device& device_;
    std::shared_ptr<const Targets> targets_;
    std::array<Slot, framesInFlight> slots_;
    std::size_t current_ = 0;
};

} // namespace diorama
