// The steps that move pixels and bytes with no shader. Their barriers have been recorded already.
#pragma once

#include "render/resident/resources.hpp"

namespace diorama {

/// Of an image, only the first level.
void recordCopy(const vk::raii::CommandBuffer& commands, const Resource& from, const Resource& to,
                bool flips);

void recordMipmaps(const vk::raii::CommandBuffer& commands, const gpu::Texture& texture);

/// `initial` may be null, or shorter than the buffer.
void recordReset(const vk::raii::CommandBuffer& commands, const Resource& target, const gpu::Buffer* initial);

/// To where the host can read it, once the commands have finished.
void recordDownload(const vk::raii::CommandBuffer& commands, const gpu::Buffer& from, const gpu::Buffer& to);

} // namespace diorama
