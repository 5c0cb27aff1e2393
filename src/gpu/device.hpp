// The logical device, its one queue and its memory.
#pragma once

#include "gpu/allocator.hpp"
#include "gpu/capabilities.hpp"
#include "gpu/instance.hpp"

namespace diorama::gpu {

/// Every method is safe to call from any thread.
class Device {
public:
    /// `wanted` is as for chooseDevice. With a surface, the device can present to it.
    Device(const Instance& instance, std::string_view wanted, vk::SurfaceKHR surface = {});
    Device(const Device&) = delete;
    Device& operator=(const Device&) = delete;

    const vk::raii::Device& handle() const { return device_; }
    const vk::raii::PhysicalDevice& physical() const { return physical_; }
    const vk::PhysicalDeviceProperties& properties() const { return properties_; }
    const Features& features() const { return features_; }
    std::uint32_t queueFamily() const { return queueFamily_; }
    Allocator& allocator() const { return allocator_; }

    vk::Format depthFormat(vk::FormatFeatureFlags needed) const;
    vk::FormatFeatureFlags featuresOf(vk::Format format) const;

    void submit(const vk::SubmitInfo2& work, vk::Fence fence) const;
    vk::Result present(const vk::PresentInfoKHR& info) const;

    /// For rebuilding a swapchain and for exit, never for a frame. Returns at once if the device is lost.
    void waitIdle() const noexcept;

    /// For a library that insists on having it. Only on a device that one thread has to itself.
    vk::Queue unguardedQueue() const { return *queue_; }

private:
    vk::raii::Device createDevice(bool presents);

    vk::raii::PhysicalDevice physical_;
    vk::PhysicalDeviceProperties properties_;
    Features features_;
    std::uint32_t queueFamily_;
    vk::raii::Device device_;
    vk::raii::Queue queue_;
    mutable std::mutex queueMutex_;
    mutable Allocator allocator_;
};

} // namespace diorama::gpu
