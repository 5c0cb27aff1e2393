#include "render/read_back.hpp"

namespace diorama {

void ReadBack::record(const gpu::Device& device, const vk::raii::CommandBuffer& commands,
                      const gpu::Texture& picture) {
    namespace access = gpu::access;
    shape_ = picture.shape();
    const vk::DeviceSize size = vk::DeviceSize{shape_.extent.width} * shape_.extent.height * 4;
    if (!buffer_ || buffer_->size() != size)
        buffer_ = std::make_unique<gpu::Buffer>(device, size, vk::BufferUsageFlagBits::eTransferDst,
                                                gpu::MemoryUse::readBack);
    commands.copyImageToBuffer(
        picture.image(), access::copySource.layout, buffer_->handle(),
        vk::BufferImageCopy(0, 0, 0, {shape_.aspect(), 0, 0, 1}, {}, vk::Extent3D(shape_.extent, 1)));
    const vk::MemoryBarrier2 barrier(access::Stage::eTransfer, access::Flag::eTransferWrite,
                                     access::Stage::eHost, access::Flag::eHostRead);
    commands.pipelineBarrier2(vk::DependencyInfo().setMemoryBarriers(barrier));
}

void ReadBack::collect(Image& image) const {
    const auto* bytes = reinterpret_cast<const std::uint8_t*>(buffer_->mapped());
    image.size = {static_cast<int>(shape_.extent.width), static_cast<int>(shape_.extent.height)};
    image.data.assign(bytes, bytes + buffer_->size());
}

} // namespace diorama
