#include "gpu/choices.hpp"

#include "base/diagnostic.hpp"
#include "base/text.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace diorama::gpu {

std::vector<std::uint32_t> rankMemoryTypes(const vk::PhysicalDeviceMemoryProperties& memory,
                                           std::uint32_t allowedBits, MemoryUse use) {
    using enum vk::MemoryPropertyFlagBits;
    const auto has = [&](std::uint32_t type, vk::MemoryPropertyFlags flags) {
        return (memory.memoryTypes[type].propertyFlags & flags) == flags;
    };
    const auto penalty = [&](std::uint32_t type) {
        switch (use) {
        case MemoryUse::device: return (has(type, eDeviceLocal) ? 0 : 2) + (has(type, eHostVisible) ? 1 : 0);
        case MemoryUse::staging: return has(type, eDeviceLocal) ? 1 : 0; // Mappable video memory is scarce.
        case MemoryUse::perFrame: return has(type, eDeviceLocal) ? 0 : 1;
        case MemoryUse::readBack: return has(type, eHostCached) ? 0 : 1;
        }
        return 0;
    };
    std::vector<std::uint32_t> types;
    for (std::uint32_t type = 0; type < memory.memoryTypeCount; ++type) {
        const bool needsFeature =
            has(type, eProtected) || has(type, eLazilyAllocated) || has(type, eDeviceCoherentAMD);
        if ((allowedBits >> type & 1) != 0 && !needsFeature &&
            (use == MemoryUse::device || has(type, eHostVisible | eHostCoherent)))
            types.push_back(type);
    }
    std::ranges::stable_sort(types, {}, penalty);
    return types;
}

vk::SampleCountFlagBits chooseSamples(vk::SampleCountFlags supported, int wanted) {
    int best = 1;
    for (int count = 2; count <= 64; count *= 2)
        if ((supported & static_cast<vk::SampleCountFlagBits>(count)) &&
            std::abs(count - wanted) <= std::abs(best - wanted))
            best = count;
    return static_cast<vk::SampleCountFlagBits>(best);
}

vk::Format chooseDepthFormat(const FormatFeatures& featuresOf, vk::FormatFeatureFlags needed) {
    for (const vk::Format format : {vk::Format::eD32Sfloat, vk::Format::eX8D24UnormPack32})
        if ((featuresOf(format) & needed) == needed)
            return format;
    return vk::Format::eD16Unorm; // Every device has it.
}

std::size_t chooseDevice(std::span<const DeviceInfo> devices, std::string_view wanted) {
    using enum vk::PhysicalDeviceType;
    constexpr std::array preference{eDiscreteGpu, eIntegratedGpu, eVirtualGpu, eCpu, eOther};
    const auto rank = [&](std::size_t i) {
        return std::pair(!devices[i].lacks.empty(),
                         std::ranges::find(preference, devices[i].type) - preference.begin());
    };
    const bool isIndex = !wanted.empty() && wanted.size() <= 2 && std::ranges::all_of(wanted, isDigit);
    std::optional<std::size_t> best;
    for (std::size_t i = 0; i < devices.size(); ++i) {
        const bool matches =
            isIndex ? wanted == std::to_string(i) : contains(lowerCase(devices[i].name), lowerCase(wanted));
        if (matches && (!best || rank(i) < rank(*best)))
            best = i;
    }
    if (!best)
        throw MachineError(
            fmt::format("no Vulkan device matches \"{}\"; `diorama devices` lists them", wanted));
    if (const DeviceInfo& device = devices[*best]; !device.lacks.empty())
        throw MachineError(
            fmt::format("{} lacks {}; update its driver, or install mesa-vulkan-drivers to draw on the CPU",
                        device.name, device.lacks));
    return *best;
}

vk::SurfaceFormatKHR chooseSurfaceFormat(std::span<const vk::SurfaceFormatKHR> formats) {
    using enum vk::Format;
    for (const vk::Format wanted : {eB8G8R8A8Unorm, eR8G8B8A8Unorm, eB8G8R8A8Srgb, eR8G8B8A8Srgb})
        if (const vk::SurfaceFormatKHR format(wanted, vk::ColorSpaceKHR::eSrgbNonlinear);
            std::ranges::count(formats, format) > 0)
            return format;
    throw MachineError(
        "the display has no format with 8 bits a channel; set it to 24-bit colour, or use `diorama render`");
}

vk::Extent2D chooseExtent(const vk::SurfaceCapabilitiesKHR& capabilities, vk::Extent2D drawable) {
    if (capabilities.currentExtent.width != UINT32_MAX)
        return capabilities.currentExtent;
    if (drawable.width == 0 || drawable.height == 0)
        return {};
    return {
        std::clamp(drawable.width, capabilities.minImageExtent.width, capabilities.maxImageExtent.width),
        std::clamp(drawable.height, capabilities.minImageExtent.height, capabilities.maxImageExtent.height)};
}

std::uint32_t chooseImageCount(const vk::SurfaceCapabilitiesKHR& capabilities) {
    const std::uint32_t wanted = std::max(capabilities.minImageCount, 3U);
    return capabilities.maxImageCount == 0 ? wanted : std::min(wanted, capabilities.maxImageCount);
}

vk::PresentModeKHR choosePresentMode(std::span<const vk::PresentModeKHR> modes, bool waitsForRefresh) {
    for (const vk::PresentModeKHR mode : {vk::PresentModeKHR::eMailbox, vk::PresentModeKHR::eImmediate})
        if (!waitsForRefresh && std::ranges::count(modes, mode) > 0)
            return mode;
    return vk::PresentModeKHR::eFifo;
}

} // namespace diorama::gpu
