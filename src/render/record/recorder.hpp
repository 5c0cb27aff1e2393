// Writes a frame's values into mapped memory, and its draws and dispatches into a command buffer.
#pragma once

#include "frame/draws.hpp"
#include "render/record/descriptor_sets.hpp"

namespace diorama {

/// Lives for one frame.
class Recorder {
public:
    /// The least size of the buffer that the constructor is given.
    static vk::DeviceSize memoryNeeded(const Frame& frame, vk::DeviceSize alignment);

    /// `alignment` is the device's for uniform buffers.
    Recorder(const vk::raii::CommandBuffer& commands, const Frame& frame, const ResidentStage& resident,
             Resources& resources, DescriptorSets& sets, const gpu::Buffer& memory, vk::DeviceSize alignment);

    /// Inside a rendering of `area`.
    void draw(const Pass& pass, const vk::Rect2D& area);
    void dispatch(const Pass& pass);

    /// For when all that it recorded has run, and the command buffer has been begun again.
    void restart();

private:
    vk::DeviceSize reserve(vk::DeviceSize size);
    void bindSurface(const Pass& pass, const Surface& surface);
    void setState(const DrawState& state);
    void bindUniforms(const UniformValues& uniforms);
    const Geometry& geometryOf(const Draw& draw) const { return *resident_.meshes[draw.drawable->mesh]; }
    void bindGeometry(const Draw& draw);

    const vk::raii::CommandBuffer& commands_;
    const Frame& frame_; ///< Read only through forEachDrawOf().
    const ResidentStage& resident_;
    Resources& resources_;
    DescriptorSets& sets_;
    const gpu::Buffer& memory_; ///< The instances, then each draw's uniforms and deformed vertices.
    vk::DeviceSize alignment_;
    vk::DeviceSize used_ = 0;
    vk::DeviceSize endOfInstances_ = 0;
    const Pipeline* pipeline_ = nullptr;
    vk::Pipeline bound_;
    vk::DescriptorSet set_;
};

} // namespace diorama
