#include "render/renderer.hpp"

#include "base/archive.hpp"
#include "base/clock.hpp"
#include "base/text.hpp"
#include "render/recorder.hpp"

namespace diorama {
namespace {

/// Null where tiles cannot help: without a user's loop nothing can run on for ever, and with much geometry
/// every tile would cost as much as the whole.
Tiler* tilerFor(const Frame& frame, const Pass& pass, Pacing& pacing) {
    constexpr std::size_t mostVertices = 100'000;
    constexpr std::size_t verticesPerDraw = 300; // What a draw costs besides.
    std::size_t vertices = 0;
    std::string programs;
    for (const Batch& batch : pass.batches) {
        const Surface& surface = frame.stage->surfaces[batch.surface];
        vertices += verticesPerDraw +
                    batch.count * frame.stage->meshOf(frame.items[batch.item].drawable).indices.size();
        if (vertices > mostVertices)
            return nullptr;
        if (const std::string hash = toBytes(surface.program->hash);
            surface.mayNeverEnd() && !contains(programs, hash))
            programs += hash;
    }
    return programs.empty() ? nullptr : &pacing.tilers.get(hashBytes(programs), [] { return Tiler(); });
}

} // namespace

gpu::Commands& Renderer::begin() {
    current_ = (current_ + 1) % framesInFlight;
    Slot& slot = slots_[current_];
    slot.commands.begin();
    // The caller may copy the last picture without drawing another, so the slot holds it either way.
    if (slot.targets != targets_)
        slot.sets.reset();
    slot.targets = targets_;
    return slot.commands;
}

bool Renderer::draw(const Frame& frame, const std::shared_ptr<const ResidentStage>& resident,
                    Pacing* pacing) {
    Slot& slot = slots_[current_];
    // Kept aside until nothing more can fail, so that a frame that does not fit leaves the last picture.
    std::shared_ptr<const Targets> targets = targets_;
    if (!targets || !targets->suit(frame.request.size, resident->formats, frame.shadows.size()))
        targets = std::make_shared<const Targets>(device_, frame.request.size, resident->formats,
                                                  frame.shadows.size());

    const vk::DeviceSize alignment =
        std::max<vk::DeviceSize>(device_.properties().limits.minUniformBufferOffsetAlignment, 16);
    const vk::DeviceSize needed = Recorder::memoryNeeded(frame, alignment);
    if (needed > INT32_MAX)
        throw MachineError("one frame's uniforms and skinned vertices take over 2 GiB; draw fewer copies");
    if (!slot.memory || slot.memory->size() < needed) {
        slot.sets.reset();
        // Never less than the largest block: each descriptor's range must fit even when nothing is drawn.
        slot.memory.emplace(device_, needed + needed / 4 + limits::uniformBlockBytes,
                            vk::BufferUsageFlagBits::eUniformBuffer | vk::BufferUsageFlagBits::eVertexBuffer,
                            gpu::MemoryUse::perFrame);
    }
    if (!slot.sets || slot.resident != resident || slot.targets != targets)
        slot.sets.emplace(device_, *resident, slot.memory->handle(), targets->shadowMaps());
    slot.resident = resident;
    slot.targets = targets_ = targets;

    const vk::raii::CommandBuffer& commands = slot.commands.buffer();
    Recorder recorder(commands, frame, *resident, *slot.sets, *slot.memory, alignment);
    targets_->drawShadows(commands, [&](std::size_t map) { recorder.draw(frame.shadows[map]); });
    const Vec4& background = frame.scene->background.rgba;
    Tiler* tiler = pacing ? tilerFor(frame, frame.main, *pacing) : nullptr;
    if (tiler == nullptr) {
        targets_->drawPicture(commands, background, {{0, 0}, frame.request.size}, true,
                              [&] { recorder.draw(frame.main); });
        return true;
    }
    pacing->tilers.sweep();
    tiler->start(frame.request.size);
    double total = 0;
    for (bool isFirst = true; const std::optional<Tile> tile = tiler->next(); isFirst = false) {
        const Clock::time_point start = Clock::now();
        targets_->drawPicture(commands, background, *tile, isFirst, [&] { recorder.draw(frame.main); });
        slot.commands.submit();
        slot.commands.begin();
        recorder.restart();
        tiler->took(secondsSince(start));
        pacing->onTile(total += isFirst ? 0 : secondsSince(start));
        if (pacing->stop.stop_requested())
            return false;
    }
    return true;
}

} // namespace diorama
