#include "render/renderer.hpp"

#include <utility>

namespace diorama {

vk::DeviceSize Renderer::alignment() const {
    return std::max<vk::DeviceSize>(device_.properties().limits.minUniformBufferOffsetAlignment, 16);
}

void Renderer::prepareSlot(Slot& slot, const Frame& frame,
                           const std::shared_ptr<const ResidentStage>& resident) {
    const vk::DeviceSize needed = Recorder::memoryNeeded(frame, alignment());
    if (needed > INT32_MAX)
        throw MachineError("one frame's uniforms and skinned vertices take over 2 GiB; draw fewer copies");
    resources_.adopt(resident, frame.request.canvas(), slot.retired);

    std::size_t readBacks = 0;
    for (const Pass& pass : frame.passes) {
        resources_.allocate(*pass.step);
        if (pass.step->is(Transfer::readBack)) {
            slot.readBacks.resize(std::max(slot.readBacks.size(), readBacks + 1));
            slot.readBacks[readBacks++].fit(device_,
                                            resources_[pass.step->uses.front().resource].texture->shape());
        }
    }
    slot.readBacks.resize(readBacks);
    const GraphBuffer* wanted = frame.stage->graph.downloaded();
    const std::size_t downloaded = wanted ? wanted->bytes : 0;
    if (downloaded != (slot.download ? slot.download->size() : 0))
        slot.download = downloaded == 0 ? nullptr
                                        : std::make_unique<gpu::Buffer>(device_, downloaded,
                                                                        vk::BufferUsageFlagBits::eTransferDst,
                                                                        gpu::MemoryUse::readBack);
    feeds_.fill(frame, device_, slot.uploads);

    if (!slot.memory || slot.memory->size() < needed) {
        slot.sets.reset();
        // Never less than the largest block: each descriptor's range must fit even when nothing is drawn.
        slot.memory.emplace(device_, needed + needed / 4 + limits::uniformBlockBytes,
                            vk::BufferUsageFlagBits::eUniformBuffer | vk::BufferUsageFlagBits::eVertexBuffer,
                            gpu::MemoryUse::perFrame);
    }
    if (!slot.sets || slot.generation != resources_.generation())
        slot.sets.emplace(device_, *resident, slot.memory->handle());
    slot.generation = resources_.generation();
    slot.resident = resident;
    slot.isOpaque = frame.isOpaque;
}

bool Renderer::submit(const Frame& frame, const std::shared_ptr<const ResidentStage>& resident,
                      Pacer* pacer) {
    Slot& slot = slots_[current_ = (current_ + 1) % slots_.size()];
    const vk::raii::CommandBuffer& commands = slot.commands.begin();
    // The other slot's frame may be the one that last used them, if this slot's own was never submitted.
    if (!slot.retired.empty())
        slots_[(current_ + 1) % slots_.size()].commands.wait();
    slot.retired.clear();
    const PassCache last = std::exchange(passCache_, {}); // A frame that is cut short leaves none.
    prepareSlot(slot, frame, resident);
    PassCache cache(frame, resident, resources_, last);
    slot.reused = cache.reused();

    Recorder recorder(commands, frame, *resident, resources_, *slot.sets, *slot.memory, alignment());
    PassRunner runner(commands, *resident, resources_, recorder,
                      {slot.uploads, slot.readBacks, slot.download.get()}, clock_);
    const std::vector<GraphPass>& owners = frame.stage->graph.passes;
    slot.timer.begin(commands, frame.request.thumbnailSize && !frame.request.onlyState ? owners.size() : 0);
    if (pacer)
        pacer->beginFrame();
    for (const Pass& pass : frame.passes) {
        if (cache.skips(pass))
            continue;
        slot.timer.enter(commands,
                         pass.owner ? std::optional<std::size_t>(pass.owner - owners.data()) : std::nullopt);
        if (pacer == nullptr)
            runner.run(pass);
        else if (!pacer->run(frame, pass, runner, recorder, slot.commands))
            return false;
    }
    slot.commands.submit();
    passCache_ = std::move(cache);
    if (!frame.request.onlyState)
        uncollected_.push_back(&slot);
    return true;
}

void Renderer::collect(Drawn& drawn) {
    Slot& slot = *uncollected_.front();
    uncollected_.pop_front();
    slot.commands.wait();
    slot.readBacks.back().collect(drawn.picture, slot.isOpaque);
    drawn.thumbnails.resize(slot.readBacks.size() - 1);
    for (std::size_t i = 0; i < drawn.thumbnails.size(); ++i)
        slot.readBacks[i].collect(drawn.thumbnails[i], true);
    drawn.downloaded.clear();
    if (slot.download)
        drawn.downloaded.assign(reinterpret_cast<const char*>(slot.download->mapped()),
                                slot.download->size());
    drawn.passSeconds = slot.timer.collect();
    for (std::size_t i = 0; i < std::min(slot.reused.size(), passSeconds_.size()); ++i)
        if (slot.reused[i])
            drawn.passSeconds[i] = passSeconds_[i];
    passSeconds_ = drawn.passSeconds;
}

} // namespace diorama
