// The driver's pipeline cache, kept between runs.
#pragma once

#include "base/disk_cache.hpp"
#include "gpu/device.hpp"

namespace diorama::gpu {

class PipelineCache {
public:
    PipelineCache(const Device& device, DiskCache disk);

    const vk::raii::PipelineCache& handle() const { return cache_; }

    /// Writes it out if it has grown.
    void save();

private:
    DiskCache disk_;
    Hash key_;
    std::size_t savedSize_ = 0;
    vk::raii::PipelineCache cache_{nullptr};
};

} // namespace diorama::gpu
