// The Vulkan instance, and validation.
#pragma once

#include "gpu/choices.hpp"

#include <vulkan/vulkan_raii.hpp>

namespace diorama::gpu {

class Instance {
public:
    /// `validate` turns on the Khronos layer with its synchronization checks. Throws MachineError.
    explicit Instance(bool validate, std::vector<const char*> extensions = {});

    const vk::raii::Instance& handle() const { return instance_; }

    /// In the same order as describeDevices. Throws MachineError if there are none.
    std::vector<vk::raii::PhysicalDevice> physicalDevices() const;

    /// With a surface, a device that cannot present to it counts as lacking.
    std::vector<DeviceInfo> describeDevices(vk::SurfaceKHR surface = {}) const;

private:
    vk::raii::Context context_;
    vk::raii::Instance instance_{nullptr};
    vk::raii::DebugUtilsMessengerEXT messenger_{nullptr};
};

/// A family that draws and computes, and presents to the surface if there is one.
std::optional<std::uint32_t> findQueueFamily(const vk::raii::PhysicalDevice& device, vk::SurfaceKHR surface);

bool hasExtension(const std::vector<vk::ExtensionProperties>& available, std::string_view name);

/// For the whole process, because leaks are reported only as an instance is destroyed.
std::size_t validationMessageCount();

} // namespace diorama::gpu
