#include "render/recorder.hpp"

#include "frame/sources.hpp"

#include <algorithm>
#include <utility>

namespace diorama {

vk::DeviceSize Recorder::memoryNeeded(const Frame& frame, vk::DeviceSize alignment) {
    vk::DeviceSize total = 0;
    const auto add = [&](vk::DeviceSize size) { total += gpu::alignUp(size, alignment); };
    const auto addPass = [&](const Pass& pass) {
        for (const Batch& batch : pass.batches) {
            const Surface& surface = frame.stage->surfaces[batch.surface];
            for (const UniformBlock& block : surface.program->linked->blocks)
                add(block.size);
            if (const int deformed = frame.items[batch.item].deformed; deformed >= 0)
                for (const InputBinding& input : surface.inputs)
                    add(input.attribute ? bytesOf(frame.deformed[deformed], *input.attribute).size() : 0);
        }
    };
    add(frame.instances.size() * sizeof(Instance));
    std::ranges::for_each(frame.shadows, addPass);
    addPass(frame.main);
    return total;
}

Recorder::Recorder(const vk::raii::CommandBuffer& commands, const Frame& frame, const ResidentStage& resident,
                   const DescriptorSets& sets, const gpu::Buffer& memory, vk::DeviceSize alignment)
    : commands_(commands), frame_(frame), resident_(resident), sets_(sets), memory_(memory),
      alignment_(alignment) {
    const auto instances = std::as_bytes(std::span(frame.instances));
    std::ranges::copy(instances, memory_.mapped() + reserve(instances.size()));
}

void Recorder::restart() {
    boundPipeline_ = nullptr;
    used_ = gpu::alignUp(frame_.instances.size() * sizeof(Instance), alignment_);
}

vk::DeviceSize Recorder::reserve(vk::DeviceSize size) {
    return std::exchange(used_, used_ + gpu::alignUp(size, alignment_));
}

void Recorder::setState(const Surface& surface, vk::Pipeline pipeline) {
    if (std::exchange(boundPipeline_, pipeline) != pipeline)
        commands_.bindPipeline(vk::PipelineBindPoint::eGraphics, pipeline);
    using enum vk::CullModeFlagBits;
    commands_.setCullMode(std::array{eBack, eFront, eNone}[static_cast<std::size_t>(surface.state.cull)]);
    commands_.setDepthTestEnable(surface.state.depthTest ? VK_TRUE : VK_FALSE);
    commands_.setDepthWriteEnable(surface.state.depthWrite ? VK_TRUE : VK_FALSE);
}

void Recorder::bindUniforms(const Pass& pass, const Batch& batch) {
    const Surface& surface = frame_.stage->surfaces[batch.surface];
    const std::vector<UniformBlock>& blocks = surface.program->linked->blocks;
    std::array<std::uint32_t, mostBindings> offsets{};
    std::array<std::byte*, mostBindings> places{};
    for (std::size_t i = 0; i < blocks.size(); ++i) {
        offsets[i] = static_cast<std::uint32_t>(reserve(blocks[i].size));
        places[i] = memory_.mapped() + offsets[i];
    }
    writeUniforms(frame_, pass.view, surface, frame_.items[batch.item], places);
    commands_.bindDescriptorSets(
        vk::PipelineBindPoint::eGraphics, resident_.surfaces[batch.surface].pipeline->layout(), 0,
        sets_[batch.surface], {static_cast<std::uint32_t>(blocks.size()), offsets.data()});
}

void Recorder::bindGeometry(const Batch& batch) {
    const Item& item = frame_.items[batch.item];
    const Surface& surface = frame_.stage->surfaces[batch.surface];
    const Geometry& geometry = *resident_.meshes[frame_.stage->drawables[item.drawable].mesh];
    std::array<vk::Buffer, mostBindings> buffers;
    std::array<vk::DeviceSize, mostBindings> offsets{};
    std::array<vk::DeviceSize, mostBindings> strides{};
    std::uint32_t count = 0;
    const auto add = [&](vk::Buffer buffer, vk::DeviceSize offset, vk::DeviceSize stride) {
        buffers[count] = buffer;
        offsets[count] = offset;
        strides[count++] = stride;
    };
    const auto addAttribute = [&](Attribute attribute) {
        const auto moved =
            item.deformed >= 0 ? bytesOf(frame_.deformed[item.deformed], attribute) : gpu::Uploader::Bytes();
        if (!moved.empty()) {
            std::ranges::copy(moved, memory_.mapped() + used_);
            add(memory_.handle(), reserve(moved.size()), streamOf(attribute).stride);
        } else if (const auto offset = geometry.offsets[static_cast<std::size_t>(attribute)]) {
            add(geometry.buffer.handle(), *offset, streamOf(attribute).stride);
        } else {
            add(resident_.constants->buffer(), ConstantInputs::offsetOf(attribute), 0);
        }
    };

    const std::vector<VertexInput>& inputs = surface.program->linked->inputs;
    for (std::size_t i = 0; i < inputs.size(); ++i) {
        const InputBinding& source = surface.inputs[i];
        if (!inputs[i].used)
            continue;
        if (source.attribute)
            addAttribute(*source.attribute);
        else if (source.instanceRow >= 0)
            add(memory_.handle(), source.instanceRow * sizeof(glm::vec4), sizeof(Instance));
        else
            add(resident_.constants->buffer(),
                inputs[i].type.isMatrix() ? ConstantInputs::identityOffset : ConstantInputs::zeroOffset, 0);
    }
    if (count > 0)
        commands_.bindVertexBuffers2(0, {count, buffers.data()}, {count, offsets.data()}, nullptr,
                                     {count, strides.data()});
    commands_.bindIndexBuffer(geometry.buffer.handle(), geometry.indexOffset, vk::IndexType::eUint32);
}

void Recorder::draw(const Pass& pass) {
    const Batch* previous = nullptr;
    for (const Batch& batch : pass.batches) {
        const Item& item = frame_.items[batch.item];
        const Surface& surface = frame_.stage->surfaces[batch.surface];
        const bool sameSurface = previous != nullptr && previous->surface == batch.surface;
        if (!sameSurface)
            setState(surface, resident_.surfaces[batch.surface].pipeline->handle());
        if (!sameSurface || !surface.instanced)
            bindUniforms(pass, batch);
        if (!sameSurface || frame_.items[previous->item].drawable != item.drawable ||
            frame_.items[previous->item].deformed != item.deformed)
            bindGeometry(batch);
        if (!sameSurface || previous->mirrored != batch.mirrored)
            commands_.setFrontFace(batch.mirrored ? vk::FrontFace::eClockwise
                                                  : vk::FrontFace::eCounterClockwise);
        commands_.drawIndexed(resident_.meshes[frame_.stage->drawables[item.drawable].mesh]->indexCount,
                              batch.count, 0, 0, batch.firstInstance);
        previous = &batch;
    }
}

} // namespace diorama
