#include "render/record/recorder.hpp"

#include "render/resident/device_check.hpp"

#include <algorithm>
#include <utility>

namespace diorama {

vk::DeviceSize Recorder::memoryNeeded(const Frame& frame, vk::DeviceSize alignment) {
    vk::DeviceSize total = 0;
    const auto add = [&](vk::DeviceSize size) { total += gpu::alignUp(size, alignment); };
    add(frame.instances.size() * sizeof(Instance));
    for (const Pass& pass : frame.passes)
        forEachDrawOf(frame, pass, [&](const Draw& draw) {
            for (const UniformBlock& block : draw.uniforms.blocks())
                add(block.size);
            if (draw.deformed)
                for (const InputBinding& input : draw.surface->inputs)
                    add(input.attribute ? bytesOf(*draw.deformed, *input.attribute).size() : 0);
        });
    return total;
}

Recorder::Recorder(const vk::raii::CommandBuffer& commands, const Frame& frame, const ResidentStage& resident,
                   Resources& resources, DescriptorSets& sets, const gpu::Buffer& memory,
                   vk::DeviceSize alignment)
    : commands_(commands), frame_(frame), resident_(resident), resources_(resources), sets_(sets),
      memory_(memory), alignment_(alignment) {
    const auto instances = std::as_bytes(std::span(frame.instances));
    std::ranges::copy(instances, memory_.mapped() + reserve(instances.size()));
    endOfInstances_ = used_;
}

void Recorder::restart() {
    bound_ = nullptr;
    used_ = endOfInstances_;
}

vk::DeviceSize Recorder::reserve(vk::DeviceSize size) {
    return std::exchange(used_, used_ + gpu::alignUp(size, alignment_));
}

void Recorder::bindSurface(const Pass& pass, const Surface& surface) {
    const auto index = static_cast<int>(&surface - resident_.stage->surfaces.data());
    pipeline_ = resident_.steps.at(pass.step).pipelines.at(index).get();
    if (std::exchange(bound_, pipeline_->handle()) != pipeline_->handle())
        commands_.bindPipeline(pipeline_->bindPoint(), bound_);
    set_ = sets_.get(index, *pipeline_, resources_);
}

void Recorder::setState(const DrawState& state) {
    using enum vk::CullModeFlagBits;
    commands_.setCullMode(std::array{eBack, eFront, eNone}[static_cast<std::size_t>(state.cull)]);
    commands_.setDepthTestEnable(state.depthTest ? VK_TRUE : VK_FALSE);
    commands_.setDepthWriteEnable(state.depthWrite ? VK_TRUE : VK_FALSE);
}

void Recorder::bindUniforms(const UniformValues& uniforms) {
    const std::vector<UniformBlock>& blocks = uniforms.blocks();
    std::array<std::uint32_t, mostBindings> offsets{};
    std::array<std::byte*, mostBindings> places{};
    for (std::size_t i = 0; i < blocks.size(); ++i) {
        offsets[i] = static_cast<std::uint32_t>(reserve(blocks[i].size));
        places[i] = memory_.mapped() + offsets[i];
    }
    uniforms.write(places);
    commands_.bindDescriptorSets(pipeline_->bindPoint(), pipeline_->layout(), 0, set_,
                                 {static_cast<std::uint32_t>(blocks.size()), offsets.data()});
}

void Recorder::bindGeometry(const Draw& draw) {
    const Surface& surface = *draw.surface;
    const Geometry& geometry = geometryOf(draw);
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
        const auto moved = draw.deformed ? bytesOf(*draw.deformed, attribute) : gpu::Uploader::Bytes();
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
        else if (source.instanceRow >= 0 && !draw.instances.empty())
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
    const auto scissorOf = [&](const Draw& draw) {
        if (!draw.onlyPixel)
            return area;
        const glm::uvec2 inArea = *draw.onlyPixel - glm::ivec2(area.offset.x, area.offset.y);
        const std::uint32_t side = inArea.x < area.extent.width && inArea.y < area.extent.height ? 1 : 0;
        return vk::Rect2D({draw.onlyPixel->x, draw.onlyPixel->y}, {side, side});
    };
    std::optional<Draw> previous;
    forEachDrawOf(frame_, pass, [&](const Draw& draw) {
        const vk::Rect2D scissor = scissorOf(draw);
        if (scissor.extent.width == 0)
            return;
        if (!previous || previous->onlyPixel != draw.onlyPixel)
            commands_.setScissor(0, scissor);
        const bool sameSurface = previous && previous->surface == draw.surface;
        if (!sameSurface) {
            bindSurface(pass, *draw.surface);
            setState(draw.surface->state);
        }
        if (!sameSurface || !draw.surface->summary.sharesDraws)
            bindUniforms(draw.uniforms);
        if (!sameSurface || previous->drawable != draw.drawable || previous->deformed != draw.deformed)
            bindGeometry(draw);
        if (!sameSurface || previous->mirrored != draw.mirrored)
            commands_.setFrontFace(draw.mirrored ? vk::FrontFace::eClockwise
                                                 : vk::FrontFace::eCounterClockwise);
        commands_.drawIndexed(geometryOf(draw).indexCount, draw.count, 0, 0, draw.firstInstance);
        previous = draw;
    });
}

void Recorder::dispatch(const Pass& pass) {
    forEachDrawOf(frame_, pass, [&](const Draw& draw) {
        bindSurface(pass, *draw.surface);
        bindUniforms(draw.uniforms);
        const glm::uvec3 size = draw.surface->program->linked->groupSize;
        const glm::uvec3 groups = (pass.threads + size - 1U) / size;
        commands_.dispatch(groups.x, groups.y, groups.z);
    });
}

} // namespace diorama
