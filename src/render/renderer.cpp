#include "render/renderer.hpp"

#include "render/recorder.hpp"

namespace diorama {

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

void Renderer::draw(const Frame& frame, const std::shared_ptr<const ResidentStage>& resident) {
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
    targets_->drawPicture(commands, frame.scene->background.rgba, [&] { recorder.draw(frame.main); });
}

} // namespace diorama
