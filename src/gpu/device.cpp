#include "gpu/device.hpp"

#include <vulkan/vulkan_beta.h>

namespace diorama::gpu {
namespace {

/// The headers name it only when every provisional extension is switched on.
constexpr auto portabilityFeaturesType = static_cast<VkStructureType>(1000163000);

bool isHostsOwnMemory(const vk::raii::PhysicalDevice& device) {
    const vk::PhysicalDeviceMemoryProperties memory = device.getMemoryProperties();
    return device.getProperties().deviceType == vk::PhysicalDeviceType::eCpu && memory.memoryTypeCount == 1;
}

} // namespace

Device::Device(const Instance& instance, std::string_view wanted, vk::SurfaceKHR surface)
    : physical_(
          std::move(instance.physicalDevices()[chooseDevice(instance.describeDevices(surface), wanted)])),
      properties_(physical_.getProperties()), queueFamily_(findQueueFamily(physical_, surface).value_or(0)),
      device_(createDevice(static_cast<bool>(surface))), queue_(device_, queueFamily_, 0),
      allocator_(device_, physical_.getMemoryProperties(), isHostsOwnMemory(physical_)) {}

vk::raii::Device Device::createDevice(bool presents) {
    // A user's shader may need any of the core features, so all that there are are turned on. So is robust
    // access, which makes an index past the end of a buffer or an image harmless.
    const auto available =
        physical_.getFeatures2<vk::PhysicalDeviceFeatures2, vk::PhysicalDeviceVulkan11Features>();
    features_ = {
        available.get<vk::PhysicalDeviceFeatures2>().features,
        available.get<vk::PhysicalDeviceVulkan11Features>().shaderDrawParameters == VK_TRUE,
        physical_.getProperties2<vk::PhysicalDeviceProperties2, vk::PhysicalDeviceSubgroupProperties>()
            .get<vk::PhysicalDeviceSubgroupProperties>()
            .supportedOperations};

    std::vector<const char*> extensions;
    if (presents)
        extensions.push_back(VK_KHR_SWAPCHAIN_EXTENSION_NAME);
    // On a portability driver, some of what is core elsewhere has to be asked for.
    VkPhysicalDevicePortabilitySubsetFeaturesKHR portability{portabilityFeaturesType};
    const bool isPortability = hasExtension(physical_.enumerateDeviceExtensionProperties(),
                                            VK_KHR_PORTABILITY_SUBSET_EXTENSION_NAME);
    if (isPortability) {
        extensions.push_back(VK_KHR_PORTABILITY_SUBSET_EXTENSION_NAME);
        VkPhysicalDeviceFeatures2 query{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2, &portability};
        physical_.getDispatcher()->vkGetPhysicalDeviceFeatures2(*physical_, &query);
    }

    const float priority = 1;
    const vk::DeviceQueueCreateInfo queue({}, queueFamily_, 1, &priority);
    vk::StructureChain chain{vk::DeviceCreateInfo({}, queue, {}, extensions, &features_),
                             vk::PhysicalDeviceVulkan11Features().setShaderDrawParameters(
                                 features_.shaderDrawParameters ? VK_TRUE : VK_FALSE),
                             vk::PhysicalDeviceVulkan12Features().setUniformBufferStandardLayout(VK_TRUE),
                             vk::PhysicalDeviceVulkan13Features()
                                 .setRobustImageAccess(VK_TRUE)
                                 .setDynamicRendering(VK_TRUE)
                                 .setSynchronization2(VK_TRUE)
                                 .setMaintenance4(VK_TRUE)
                                 .setShaderDemoteToHelperInvocation(VK_TRUE)
                                 .setShaderTerminateInvocation(VK_TRUE)};
    chain.get<vk::PhysicalDeviceVulkan13Features>().pNext = isPortability ? &portability : nullptr;
    return physical_.createDevice(chain.get<vk::DeviceCreateInfo>());
}

vk::FormatFeatureFlags Device::featuresOf(vk::Format format) const {
    return physical_.getFormatProperties(format).optimalTilingFeatures;
}

vk::Format Device::depthFormat(vk::FormatFeatureFlags needed) const {
    return chooseDepthFormat([&](vk::Format format) { return featuresOf(format); },
                             needed | vk::FormatFeatureFlagBits::eDepthStencilAttachment);
}

void Device::submit(const vk::SubmitInfo2& work, vk::Fence fence) const {
    const std::scoped_lock lock(queueMutex_);
    queue_.submit2(work, fence);
}

vk::Result Device::present(const vk::PresentInfoKHR& info) const {
    const std::scoped_lock lock(queueMutex_);
    return queue_.presentKHR(info);
}

void Device::waitIdle() const noexcept {
    const std::scoped_lock lock(queueMutex_);
    device_.getDispatcher()->vkQueueWaitIdle(*queue_);
}

} // namespace diorama::gpu
