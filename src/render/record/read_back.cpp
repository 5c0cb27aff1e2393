#include "render/record/read_back.hpp"

namespace diorama {
namespace {

Image emptyImageOf(const gpu::TextureShape& shape) {
    return {{static_cast<int>(shape.extent.width), static_cast<int>(shape.extent.height)},
            shape.format == vk::Format::eR8G8B8A8Unorm ? PixelFormat::bytes : PixelFormat::floats};
}

} // namespace

void ReadBack::fit(const gpu::Device& device, const gpu::TextureShape& shape) {
    shape_ = shape;
    const Image image = emptyImageOf(shape);
    if (const vk::DeviceSize size = image.size.pixels() * image.pixelBytes();
        !buffer_ || buffer_->size() != size)
        buffer_ = std::make_unique<gpu::Buffer>(device, size, vk::BufferUsageFlagBits::eTransferDst,
                                                gpu::MemoryUse::readBack);
}

void ReadBack::record(const vk::raii::CommandBuffer& commands, const gpu::Texture& picture) const {
    namespace access = gpu::access;
    commands.copyImageToBuffer(picture.image(), access::copySource.layout, buffer_->handle(),
                               vk::BufferImageCopy(0, 0, 0, shape_.layersOf(0), {}, shape_.extentOf(0)));
    const vk::MemoryBarrier2 barrier(access::Stage::eTransfer, access::Flag::eTransferWrite,
                                     access::Stage::eHost, access::Flag::eHostRead);
    commands.pipelineBarrier2(vk::DependencyInfo().setMemoryBarriers(barrier));
}

void ReadBack::collect(Image& image, bool isOpaque) const {
    const auto* bytes = reinterpret_cast<const std::uint8_t*>(buffer_->mapped());
    std::vector<std::uint8_t> data = std::move(image.data);
    image = emptyImageOf(shape_);
    data.assign(bytes, bytes + buffer_->size());
    if (isOpaque && image.format == PixelFormat::bytes)
        for (std::uint8_t *pixel = data.data(), *end = pixel + data.size(); pixel != end; pixel += 4)
            pixel[3] = 255;
    image.data = std::move(data);
}

} // namespace diorama
