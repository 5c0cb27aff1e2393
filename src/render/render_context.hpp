// A device with all that it takes to draw stages on it. The way in to this folder.
#pragma once

#include "render/renderer.hpp"

namespace diorama {

struct DeviceChoice {
    std::string name; ///< As --device gives it.
    bool validate = false;
};

/// One thread may prepare while another draws.
class RenderContext {
public:
    /// Throws MachineError.
    explicit RenderContext(const DeviceChoice& choice, DiskCache cache = DiskCache::forUser())
        : instance_(choice.validate), device_(instance_, choice.name), preparer_(device_, std::move(cache)),
          renderer_(device_) {}

    const gpu::Device& device() const { return device_; }
    StagePreparer& preparer() { return preparer_; }
    Renderer& renderer() { return renderer_; }

private:
    gpu::Instance instance_;
    gpu::Device device_;
    StagePreparer preparer_;
    Renderer renderer_;
};

} // namespace diorama
