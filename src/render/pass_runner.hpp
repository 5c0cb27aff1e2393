// Records one of a frame's passes: its barriers, and then its work.
#pragma once

#include "render/read_back.hpp"
#include "render/recorder.hpp"
#include "render/tiler.hpp"

namespace diorama {

/// Lives for one frame.
class PassRunner {
public:
    /// `clock` counts the passes that have ever been run on these resources. The frame's uploads and
    /// read-backs take `uploads` and `readBacks` in order.
    PassRunner(const vk::raii::CommandBuffer& commands, const ResidentStage& resident, Resources& resources,
               Recorder& recorder, std::span<const std::optional<gpu::Buffer>> uploads,
               std::span<const ReadBack> readBacks, std::uint64_t& clock)
        : commands_(commands), resident_(resident), resources_(resources), recorder_(recorder),
          uploads_(uploads), readBacks_(readBacks), clock_(clock) {}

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
    std::span<const std::optional<gpu::Buffer>> uploads_;
    std::span<const ReadBack> readBacks_;
    std::uint64_t& clock_;
};

} // namespace diorama
