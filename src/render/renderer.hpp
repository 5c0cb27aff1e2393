// Runs Frames. The window and `render` both come through here, which is why they give the same pixels.
#pragma once

#include "render/drawn.hpp"
#include "render/record/feeds.hpp"
#include "render/record/pacer.hpp"
#include "render/record/pass_timer.hpp"
#include "render/reuse/pass_cache.hpp"

#include <deque>

namespace diorama {

/// It holds the state that one frame leaves for the next. A second frame can be submitted before the first
/// is collected, so that the device need not wait.
class Renderer {
public:
    explicit Renderer(const gpu::Device& device)
        : device_(device), resources_(device), slots_{Slot(device), Slot(device)} {}

    /// Only while not full(); for a frame that is only state, which is never collected, only while empty().
    /// Throws MachineError, having recorded nothing, if the frame does not fit the device.
    /// False if `pacer` stopped it, which leaves nothing to collect, and the state half way.
    bool submit(const Frame& frame, const std::shared_ptr<const ResidentStage>& resident,
                Pacer* pacer = nullptr);

    /// Waits for the oldest frame, and reuses the memory of `drawn` for it. Only while not empty().
    void collect(Drawn& drawn);

    bool empty() const { return uncollected_.empty(); }
    bool full() const { return uncollected_.size() == slots_.size(); }

private:
    /// Everything that one frame in flight uses.
    struct Slot {
        explicit Slot(const gpu::Device& device) : timer(device), commands(device) {}

        std::shared_ptr<const ResidentStage> resident;
        Resources::Retired retired;
        std::optional<gpu::Buffer> memory;
        std::vector<std::unique_ptr<gpu::Buffer>> uploads;
        std::unique_ptr<gpu::Buffer> download;
        std::optional<DescriptorSets> sets;
        std::size_t generation = 0;      ///< Of the resources that the sets were made for.
        std::vector<ReadBack> readBacks; ///< The picture's is last.
        bool isOpaque = false;
        std::vector<bool> reused; ///< The passes that were left out.
        PassTimer timer;
        gpu::Commands commands;
    };

    void prepareSlot(Slot& slot, const Frame& frame, const std::shared_ptr<const ResidentStage>& resident);
    vk::DeviceSize alignment() const;

    const gpu::Device& device_;
    Resources resources_; // Before the slots, whose destructors wait for the device.
    std::array<Slot, 2> slots_;
    Feeds feeds_;
    PassCache passCache_;
    std::vector<std::optional<double>> passSeconds_;
    std::size_t current_ = 0;
    std::uint64_t clock_ = 0;
    std::deque<Slot*> uncollected_;
};

} // namespace diorama
