// Brings a drawn picture to the CPU.
#pragma once

#include "assets/image.hpp"
#include "gpu/buffer.hpp"
#include "gpu/texture.hpp"

namespace diorama {

class ReadBack {
public:
    /// `picture` must be ready to be copied. Not while an earlier copy is in flight.
    void record(const gpu::Device& device, const vk::raii::CommandBuffer& commands,
                const gpu::Texture& picture);

    /// Once the commands have finished. The colours are multiplied by alpha, as they were drawn.
    /// Reuses the image's memory.
    void collect(Image& image) const;

private:
    std::unique_ptr<gpu::Buffer> buffer_;
    gpu::TextureShape shape_;
};

} // namespace diorama
