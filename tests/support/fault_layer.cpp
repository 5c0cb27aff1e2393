// A Vulkan layer that makes devices fail as a real card's can. It acts when the file that DIORAMA_FAULT
// names appears, on the devices that there are by then, and removes the file. That holds one word:
//   lose      every device with no window is lost
//   reset     every device is lost
//   hang      waiting on a device with no window never ends
#include <vulkan/vk_layer.h>

#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <fstream>
#include <map>
#include <mutex>
#include <span>
#include <string>

namespace {

struct WatchedDevice {
    PFN_vkGetDeviceProcAddr next = nullptr;
    bool presents = false;
    std::string fault;
};

std::mutex mutex;
std::map<VkDevice, WatchedDevice> devices;
std::atomic<PFN_vkGetInstanceProcAddr> nextInstanceProc = nullptr;

WatchedDevice stateOf(VkDevice device) {
    const std::scoped_lock lock(mutex);
    const char* path = std::getenv("DIORAMA_FAULT");
    if (std::string fault; std::ifstream(path) >> fault) {
        for (auto& entry : devices)
            if (!entry.second.presents || fault == "reset")
                entry.second.fault = fault;
        unlink(path);
    }
    return devices[device];
}

template <class Info>
Info* findLink(const void* chain, VkStructureType type) {
    const auto* info = static_cast<const Info*>(chain);
    if (info->sType == type && info->function == VK_LAYER_LINK_INFO)
        return const_cast<Info*>(info);
    return findLink<Info>(info->pNext, type);
}

VkResult createInstance(const VkInstanceCreateInfo* info, const VkAllocationCallbacks* allocator,
                        VkInstance* instance) {
    auto* link =
        findLink<VkLayerInstanceCreateInfo>(info->pNext, VK_STRUCTURE_TYPE_LOADER_INSTANCE_CREATE_INFO);
    const PFN_vkGetInstanceProcAddr next = link->u.pLayerInfo->pfnNextGetInstanceProcAddr;
    link->u.pLayerInfo = link->u.pLayerInfo->pNext;
    nextInstanceProc = next;
    return reinterpret_cast<PFN_vkCreateInstance>(next(nullptr, "vkCreateInstance"))(info, allocator,
                                                                                     instance);
}

VkResult createDevice(VkPhysicalDevice physical, const VkDeviceCreateInfo* info,
                      const VkAllocationCallbacks* allocator, VkDevice* device) {
    auto* link = findLink<VkLayerDeviceCreateInfo>(info->pNext, VK_STRUCTURE_TYPE_LOADER_DEVICE_CREATE_INFO);
    const VkLayerDeviceLink next = *link->u.pLayerInfo;
    link->u.pLayerInfo = next.pNext;
    const VkResult result = reinterpret_cast<PFN_vkCreateDevice>(
        next.pfnNextGetInstanceProcAddr(nullptr, "vkCreateDevice"))(physical, info, allocator, device);
    const bool presents =
        std::ranges::any_of(std::span(info->ppEnabledExtensionNames, info->enabledExtensionCount),
                            [](std::string_view name) { return name == VK_KHR_SWAPCHAIN_EXTENSION_NAME; });
    const std::scoped_lock lock(mutex);
    devices[*device] = {next.pfnNextGetDeviceProcAddr, presents};
    return result;
}

/// The work is let finish first, so that validation finds nothing in use when the device is taken down.
VkResult waitForFences(VkDevice device, std::uint32_t count, const VkFence* fences, VkBool32 all,
                       std::uint64_t timeout) {
    const WatchedDevice state = stateOf(device);
    const VkResult result = reinterpret_cast<PFN_vkWaitForFences>(state.next(device, "vkWaitForFences"))(
        device, count, fences, all, timeout);
    while (state.fault == "hang")
        pause();
    return state.fault.empty() ? result : VK_ERROR_DEVICE_LOST;
}

} // namespace

extern "C" PFN_vkVoidFunction faultDeviceProc(VkDevice device, const char* name) {
    const std::string_view wanted = name;
    if (wanted == "vkGetDeviceProcAddr")
        return reinterpret_cast<PFN_vkVoidFunction>(faultDeviceProc);
    if (wanted == "vkWaitForFences")
        return reinterpret_cast<PFN_vkVoidFunction>(waitForFences);
    std::unique_lock lock(mutex);
    const PFN_vkGetDeviceProcAddr next = devices[device].next;
    lock.unlock();
    return next(device, name);
}

extern "C" PFN_vkVoidFunction faultInstanceProc(VkInstance instance, const char* name) {
    const std::string_view wanted = name;
    if (wanted == "vkGetInstanceProcAddr")
        return reinterpret_cast<PFN_vkVoidFunction>(faultInstanceProc);
    if (wanted == "vkCreateInstance")
        return reinterpret_cast<PFN_vkVoidFunction>(createInstance);
    if (wanted == "vkCreateDevice")
        return reinterpret_cast<PFN_vkVoidFunction>(createDevice);
    const PFN_vkGetInstanceProcAddr next = nextInstanceProc;
    return next ? next(instance, name) : nullptr;
}
