// Every choice that depends on the card, as a pure function of what the card reports.
// Lavapipe forgives wrong answers here, so these are tested against other cards' figures.
#pragma once

#include <vulkan/vulkan.hpp>

#include <functional>
#include <optional>
#include <span>

namespace diorama::gpu {

constexpr vk::DeviceSize alignUp(vk::DeviceSize offset, vk::DeviceSize alignment) {
    return (offset + alignment - 1) / alignment * alignment;
}

enum class MemoryUse : std::uint8_t {
    device,   ///< Only the GPU touches it.
    staging,  ///< Written once by the CPU, to be copied.
    perFrame, ///< Written by the CPU every frame, and read in place by the GPU.
    readBack, ///< Written by the GPU, and read by the CPU.
};

/// The types that will do, best first. Those for the CPU are all coherent, so nothing needs flushing.
std::vector<std::uint32_t> rankMemoryTypes(const vk::PhysicalDeviceMemoryProperties& memory,
                                           std::uint32_t allowedBits, MemoryUse use);

/// The nearest supported count, and the higher of two that are equally near.
vk::SampleCountFlagBits chooseSamples(vk::SampleCountFlags supported, int wanted);

using FormatFeatures = std::function<vk::FormatFeatureFlags(vk::Format)>;

/// The most precise depth format that has these features.
vk::Format chooseDepthFormat(const FormatFeatures& featuresOf, vk::FormatFeatureFlags needed);

struct DeviceInfo {
    std::string name;
    vk::PhysicalDeviceType type = vk::PhysicalDeviceType::eOther;
    std::uint32_t apiVersion = 0;
    std::string driver;
    std::string lacks; ///< Why it cannot be used; empty if it can.
};

/// `wanted` is an index, part of a name, or empty for the best. Throws MachineError.
std::size_t chooseDevice(std::span<const DeviceInfo> devices, std::string_view wanted);

/// RGBA or BGRA, with 8 bits a channel. Throws MachineError.
vk::SurfaceFormatKHR chooseSurfaceFormat(std::span<const vk::SurfaceFormatKHR> formats);

/// `drawable` is the window's size in pixels, which decides where the surface leaves it open.
vk::Extent2D chooseExtent(const vk::SurfaceCapabilitiesKHR& capabilities, vk::Extent2D drawable);

std::uint32_t chooseImageCount(const vk::SurfaceCapabilitiesKHR& capabilities);

/// FIFO if `waitsForRefresh`, or if there is nothing else.
vk::PresentModeKHR choosePresentMode(std::span<const vk::PresentModeKHR> modes, bool waitsForRefresh);

} // namespace diorama::gpu
