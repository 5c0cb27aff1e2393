// Records one of a frame's passes: its barriers, and then its work.
#pragma once

#include "render/record/read_back.hpp"
#include "render/record/recorder.hpp"
#include "render/record/tiler.hpp"

namespace diorama {

/// Lives for one frame.
class PassRunner {
public:
    /// The host's end of the frame's transfers, each list in their order.
    struct HostMemory {
        std::span<const std::unique_ptr<gpu::Buffer>> uploads;
        std::span<const ReadBack> readBacks;
        const gpu::Buffer* download = nullptr;
    };

    /// `clock` counts the passes that have ever been run on these resources.
    PassRunner(const vk::raii::CommandBuffer& commands, const ResidentStage& resident, Resources& resources,
               Recorder& recorder, const HostMemory& host, std::uint64_t& clock)
        : commands_(commands), resident_(resident), resources_(resources), recorder_(recorder), host_(host),
          clock_(clock) {}

    void run(const Pass& pass);

    // A pass that draws can be run a tile at a time instead, and then finished.
    void drawTile(const Pass& pass, const Tile& tile, bool isFirst);
    void finish(const Pass& pass);

private:
    Resource& resourceOf(const Use& use);
    bool isUpToDate(const Pass& pass);
    void synchronize(const Pass& pass, bool keepsTargets);
    void transfer(const Pass& pass);

    const vk::raii::CommandBuffer& commands_;
    const ResidentStage& resident_;
    Resources& resources_;
    Recorder& recorder_;
    HostMemory host_;
    std::uint64_t& clock_;
};

} // namespace diorama
