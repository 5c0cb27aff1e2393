#include "gpu/pipeline_cache.hpp"

#include "base/archive.hpp"

namespace diorama::gpu {

PipelineCache::PipelineCache(const Device& device, DiskCache disk) : disk_(std::move(disk)) {
    // Drivers have crashed on another driver's data and on damaged data. The key keeps out the first,
    // and the disk cache's checksum the second.
    const vk::PhysicalDeviceProperties& card = device.properties();
    key_ = hashOf(std::string("pipelines"), card.vendorID, card.deviceID, card.driverVersion,
                  card.pipelineCacheUUID);
    const std::string data = disk_.load(key_).value_or("");
    savedSize_ = data.size();
    cache_ = device.handle().createPipelineCache({{}, data.size(), data.data()});
}

void PipelineCache::save() {
    const std::vector<std::uint8_t> data = cache_.getData();
    if (data.size() != savedSize_)
        disk_.store(key_, {reinterpret_cast<const char*>(data.data()), data.size()});
    savedSize_ = data.size();
}

} // namespace diorama::gpu
