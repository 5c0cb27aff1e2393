#include "gpu/instance.hpp"

#include "base/diagnostic.hpp"
#include "base/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>

namespace diorama::gpu {
namespace {

constexpr const char* validationLayer = "VK_LAYER_KHRONOS_validation";
constexpr const char* noDeviceMessage = "there is no Vulkan device; install your card's Vulkan driver, or "
                                        "mesa-vulkan-drivers, which also draws on the CPU";

std::atomic<std::size_t> validationMessages = 0;

/// A window can change size between our asking for its size and the layer's asking again, and no program
/// can prevent it. The swapchain is then out of date, and is made again.
bool isResizeRace(const char* id) {
    return id != nullptr && isOneOf(id, "VUID-VkSwapchainCreateInfoKHR-imageExtent-01274 "
                                        "VUID-VkSwapchainCreateInfoKHR-pNext-07781");
}

/// A template, because newer Vulkan-Hpp wants its own types here and older wants C's.
template <class Severity, class Types, class Data>
VKAPI_ATTR VkBool32 VKAPI_CALL onValidationMessage(Severity /*severity*/, Types /*types*/, const Data* data,
                                                   void* /*user*/) {
    if (isResizeRace(data->pMessageIdName))
        return VK_FALSE;
    ++validationMessages;
    fmt::print(stderr, "diorama: validation: {}\n", data->pMessage);
    return VK_FALSE;
}

/// General messages are the loader's, about other drivers that happen to be installed.
vk::DebugUtilsMessengerCreateInfoEXT messengerInfo() {
    using Level = vk::DebugUtilsMessageSeverityFlagBitsEXT;
    using Type = vk::DebugUtilsMessageTypeFlagBitsEXT;
    vk::DebugUtilsMessengerCreateInfoEXT info({}, Level::eWarning | Level::eError,
                                              Type::eValidation | Type::ePerformance);
    info.pfnUserCallback = onValidationMessage;
    return info;
}

} // namespace

bool hasExtension(const std::vector<vk::ExtensionProperties>& available, std::string_view name) {
    return std::ranges::any_of(
        available, [&](const vk::ExtensionProperties& e) { return name == e.extensionName.data(); });
}

Instance::Instance(bool validate, std::vector<const char*> extensions) {
    const vk::ApplicationInfo application("diorama", 1, nullptr, 0, VK_API_VERSION_1_3);
    vk::InstanceCreateInfo info({}, &application);

    const auto synchronization = vk::ValidationFeatureEnableEXT::eSynchronizationValidation;
    // With its cache of shaders already checked, the layer would write to the user's home folder.
    const auto shaderCache = vk::ValidationFeatureDisableEXT::eShaderValidationCache;
    const vk::DebugUtilsMessengerCreateInfoEXT messenger = messengerInfo();
    const vk::ValidationFeaturesEXT features(synchronization, shaderCache, &messenger);
    if (validate) {
        extensions.insert(extensions.end(),
                          {VK_EXT_DEBUG_UTILS_EXTENSION_NAME, VK_EXT_VALIDATION_FEATURES_EXTENSION_NAME});
        info.setPEnabledLayerNames(validationLayer).setPNext(&features);
    }

    // Asking which extensions there are loads every driver once more, so this one is simply tried.
    extensions.push_back(VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME);
    info.flags = vk::InstanceCreateFlagBits::eEnumeratePortabilityKHR;
    try {
        try {
            instance_ = context_.createInstance(info.setPEnabledExtensionNames(extensions));
        } catch (const vk::ExtensionNotPresentError&) {
            extensions.pop_back();
            instance_ = context_.createInstance(info.setFlags({}).setPEnabledExtensionNames(extensions));
        }
    } catch (const vk::LayerNotPresentError&) {
        throw MachineError("--validate needs the Khronos validation layer; install vulkan-validationlayers");
    } catch (const vk::SystemError&) {
        throw MachineError(noDeviceMessage);
    }
    if (validate)
        messenger_ = instance_.createDebugUtilsMessengerEXT(messenger);
}

std::vector<vk::raii::PhysicalDevice> Instance::physicalDevices() const {
    try {
        if (std::vector<vk::raii::PhysicalDevice> devices = instance_.enumeratePhysicalDevices();
            !devices.empty())
            return devices;
    } catch (const vk::InitializationFailedError&) {
        throw MachineError(noDeviceMessage); // What the loader says when its drivers find no hardware.
    }
    throw MachineError(noDeviceMessage);
}

std::vector<DeviceInfo> Instance::describeDevices(vk::SurfaceKHR surface) const {
    std::vector<DeviceInfo> devices;
    for (const vk::raii::PhysicalDevice& device : physicalDevices()) {
        const vk::PhysicalDeviceProperties properties = device.getProperties();
        DeviceInfo& info = devices.emplace_back(
            DeviceInfo{properties.deviceName.data(), properties.deviceType, properties.apiVersion});
        if (properties.apiVersion < VK_API_VERSION_1_3) {
            info.lacks = "Vulkan 1.3";
            continue;
        }
        const auto chain =
            device.getProperties2<vk::PhysicalDeviceProperties2, vk::PhysicalDeviceDriverProperties>();
        info.driver = chain.get<vk::PhysicalDeviceDriverProperties>().driverInfo.data();
        if (!findQueueFamily(device, surface))
            info.lacks = surface ? "a way to draw on this display" : "a graphics queue";
    }
    return devices;
}

std::optional<std::uint32_t> findQueueFamily(const vk::raii::PhysicalDevice& device, vk::SurfaceKHR surface) {
    const std::vector<vk::QueueFamilyProperties> families = device.getQueueFamilyProperties();
    for (std::uint32_t family = 0; family < families.size(); ++family)
        if ((families[family].queueFlags & vk::QueueFlagBits::eGraphics) &&
            (families[family].queueFlags & vk::QueueFlagBits::eCompute) &&
            (!surface || device.getSurfaceSupportKHR(family, surface) == VK_TRUE))
            return family;
    return std::nullopt;
}

std::size_t validationMessageCount() {
    return validationMessages;
}

} // namespace diorama::gpu
