// Draws frames and brings them to the CPU.
#pragma once

#include "render/read_back.hpp"
#include "render/renderer.hpp"

#include <deque>

namespace diorama {

/// A second frame can be submitted before the first is collected, so that the GPU need not wait.
class Offscreen {
public:
    explicit Offscreen(const gpu::Device& device) : device_(device), renderer_(device) {}

    /// Only while not full(). False, with nothing to collect, if `pacing` stopped it.
    bool submit(const Frame& frame, const std::shared_ptr<const ResidentStage>& resident,
                Pacing* pacing = nullptr) {
        gpu::Commands& commands = renderer_.begin();
        if (!renderer_.draw(frame, resident, pacing))
            return false;
        ReadBack& readBack = readBacks_[renderer_.slotIndex()];
        readBack.record(device_, commands.buffer(), *renderer_.picture());
        commands.submit();
        inFlight_.emplace_back(&commands, &readBack);
        return true;
    }

    /// Waits for the oldest frame. Only while not empty().
    void collect(Image& image) {
        inFlight_.front().first->wait();
        inFlight_.front().second->collect(image);
        inFlight_.pop_front();
    }

    bool empty() const { return inFlight_.empty(); }
    bool full() const { return inFlight_.size() == Renderer::framesInFlight; }

private:
    const gpu::Device& device_;
    std::array<ReadBack, Renderer::framesInFlight> readBacks_;
    Renderer renderer_; // After the read-backs: its destructor waits for the commands that use them.
    std::deque<std::pair<gpu::Commands*, const ReadBack*>> inFlight_;
};

} // namespace diorama
