// Brings a drawn picture to the CPU.
#pragma once

#include "assets/image.hpp"
#include "gpu/buffer.hpp"
#include "gpu/texture.hpp"

namespace diorama {

class ReadBack {
public:
    /// For RGBA bytes or floats. Not while an earlier copy is in flight. Throws MachineError.
    void fit(const gpu::Device& device, const gpu::TextureShape& shape);

    /// `picture` must be of that shape, and ready to be copied.
    void record(const vk::raii::CommandBuffer& commands, const gpu::Texture& picture) const;

    /// Once the commands have finished. The colours are multiplied by alpha, as they were drawn.
    /// Reuses the image's memory.
    void collect(Image& image, bool isOpaque) const;

private:
    std::unique_ptr<gpu::Buffer> buffer_;
    gpu::TextureShape shape_;
};

} // namespace diorama
