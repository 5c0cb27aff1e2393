#include "render/record/recorder.hpp"

#include "frame/probe.hpp"
#include "frame/sources.hpp"
#include "render/resident/device_check.hpp"

#include <algorithm>
#include <utility>

namespace diorama {

vk::DeviceSize Recorder::memoryNeeded(const Frame& frame, vk::DeviceSize alignment) {
    vk::DeviceSize total = 0;
    const auto add = [&](vk::DeviceSize size) { total += gpu::alignUp(size, alignment); };
    const auto addUniforms = [&](const Surface& surface) {
        for (const UniformBlock& block : surface.program->linked->blocks)
            add(block.size);
    };
    add(frame.instances.size() * sizeof(Instance));
    for (const Pass& pass : frame.passes) {
        if (const auto* dispatch = std::get_if<Dispatch>(&pass.step->job))
            addUniforms(frame.stage->surfaces[dispatch->surface]);
        for (const Batch& batch : frame.batchesOf(pass)) {
            const Surface& surface = frame.stage->surfaceOf(batch.drawable);
            addUniforms(surface);
            if (const int deformed = frame.itemOf(batch).deformed; deformed >= 0)
                for (const InputBinding& input : surface.inputs)
                    add(input.attribute ? bytesOf(frame.deformed[deformed], *input.attribute).size() : 0);
        }
    }
    return frame.request.probe ? 2 * total : total;
}

Recorder::Recorder(const vk::raii::CommandBuffer& commands, const Frame& frame, const ResidentStage& resident,
                   Resources& resources, DescriptorSets& sets, const gpu::Buffer& memory,
                   vk::DeviceSize alignment)
    : commands_(commands), frame_(frame), resident_(resident), resources_(resources), sets_(sets),
      memory_(memory), alignment_(alignment) {
    const auto instances = std::as_bytes(std::span(frame.instances));
    std::ranges::copy(instances, memory_.mapped() + reserve(instances.size()));
}

void Recorder::restart() {
    bound_ = nullptr;
    used_ = gpu::alignUp(frame_.instances.size() * sizeof(Instance), alignment_);
}

vk::DeviceSize Recorder::reserve(vk::DeviceSize size) {
    return std::exchange(used_, used_ + gpu::alignUp(size, alignment_));
}

const Pipeline& Recorder::pipelineOf(const Pass& pass, int surface) const {
    return *resident_.steps.at(pass.step).pipelines.at(surface);
}

void Recorder::bindSurface(const Pass& pass, int surface, Aim aim) {
    pipeline_ = &pipelineOf(pass, surface);
    const vk::Pipeline handle = aim == Aim::trace ? pipeline_->recording() : pipeline_->handle();
    if (std::exchange(bound_, handle) != handle)
        commands_.bindPipeline(pipeline_->bindPoint(), handle);
    set_ = sets_.get(surface, *pipeline_, resources_);
}

void Recorder::setState(const DrawState& state, Aim aim) {
    using enum vk::CullModeFlagBits;
    commands_.setCullMode(std::array{eBack, eFront, eNone}[static_cast<std::size_t>(state.cull)]);
    commands_.setDepthTestEnable(state.depthTest ? VK_TRUE : VK_FALSE);
    commands_.setDepthWriteEnable(state.depthWrite && aim == Aim::picture ? VK_TRUE : VK_FALSE);
}

void Recorder::bindUniforms(const Pass& pass, const Surface& surface, const Item& item) {
    const std::vector<UniformBlock>& blocks = surface.program->linked->blocks;
    std::array<std::uint32_t, mostBindings> offsets{};
    std::array<std::byte*, mostBindings> places{};
    for (std::size_t i = 0; i < blocks.size(); ++i) {
        offsets[i] = static_cast<std::uint32_t>(reserve(blocks[i].size));
        places[i] = memory_.mapped() + offsets[i];
    }
    writeUniforms(frame_, pass, surface, item, places);
    commands_.bindDescriptorSets(pipeline_->bindPoint(), pipeline_->layout(), 0, set_,
                                 {static_cast<std::uint32_t>(blocks.size()), offsets.data()});
}

void Recorder::bindGeometry(const Batch& batch) {
    const Item& item = frame_.itemOf(batch);
    const Surface& surface = frame_.stage->surfaceOf(batch.drawable);
    const Geometry& geometry = *resident_.meshes[frame_.stage->drawables[batch.drawable].mesh];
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
        else if (source.instanceRow >= 0 && batch.item)
            add(memory_.handle(), source.instanceRow * sizeof(glm::vec4),
                surface.instanceLength() * sizeof(Instance));
        else
            add(resident_.constants->buffer(),
                inputs[i].type.isMatrix() || source.isWeights ? ConstantInputs::identityOffset
                                                              : ConstantInputs::zeroOffset,
                0);
    }
    if (count > 0)
        commands_.bindVertexBuffers2(0, {count, buffers.data()}, {count, offsets.data()}, nullptr,
                                     {count, strides.data()});
    commands_.bindIndexBuffer(geometry.buffer.handle(), geometry.indexOffset, vk::IndexType::eUint32);
}

void Recorder::draw(const Pass& pass, const vk::Rect2D& area) {
    if (const std::optional<glm::ivec2> pixel = probedPixel(frame_, pass)) {
        const glm::uvec2 inArea = *pixel - glm::ivec2(area.offset.x, area.offset.y);
        if (inArea.x < area.extent.width && inArea.y < area.extent.height) {
            commands_.setScissor(0, vk::Rect2D({pixel->x, pixel->y}, {1, 1}));
            drawBatches(pass, Aim::trace);
        }
    }
    commands_.setScissor(0, area);
    drawBatches(pass, Aim::picture);
}

void Recorder::drawBatches(const Pass& pass, Aim aim) {
    const Stage& stage = *frame_.stage;
    const Batch* previous = nullptr;
    for (const Batch& batch : frame_.batchesOf(pass)) {
        const Drawable& drawable = stage.drawables[batch.drawable];
        if (aim == Aim::trace && !pipelineOf(pass, drawable.surface).recording())
            continue;
        const Surface& surface = stage.surfaces[drawable.surface];
        const Item& item = frame_.itemOf(batch);
        const bool sameSurface =
            previous != nullptr && stage.drawables[previous->drawable].surface == drawable.surface;
        if (!sameSurface) {
            bindSurface(pass, drawable.surface, aim);
            setState(surface.state, aim);
        }
        if (!sameSurface || !surface.summary.sharesDraws)
            bindUniforms(pass, surface, item);
        if (!sameSurface || previous->drawable != batch.drawable ||
            frame_.itemOf(*previous).deformed != item.deformed)
            bindGeometry(batch);
        if (!sameSurface || previous->mirrored != batch.mirrored)
            commands_.setFrontFace(batch.mirrored ? vk::FrontFace::eClockwise
                                                  : vk::FrontFace::eCounterClockwise);
        commands_.drawIndexed(resident_.meshes[drawable.mesh]->indexCount, batch.count, 0, 0,
                              batch.firstInstance);
        previous = &batch;
    }
}

void Recorder::dispatch(const Pass& pass) {
    const int index = std::get<Dispatch>(pass.step->job).surface;
    const Surface& surface = frame_.stage->surfaces[index];
    bindSurface(pass, index, Aim::picture);
    bindUniforms(pass, surface, {});
    const glm::uvec3 size = surface.program->linked->groupSize;
    const glm::uvec3 groups = (pass.threads + size - 1U) / size;
    commands_.dispatch(groups.x, groups.y, groups.z);
}

} // namespace diorama
