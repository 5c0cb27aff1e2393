#include "cli/commands.hpp"
#include "gpu/instance.hpp"

#include <fmt/format.h>

namespace diorama {

int devicesCommand(const Arguments& a) {
    const std::vector<gpu::DeviceInfo> devices = gpu::Instance(a.device.validate).describeDevices();
    for (std::size_t i = 0; i < devices.size(); ++i) {
        const gpu::DeviceInfo& device = devices[i];
        fmt::print("{}  {}: {}, Vulkan {}.{}, {}\n", i, device.name, vk::to_string(device.type),
                   VK_API_VERSION_MAJOR(device.apiVersion), VK_API_VERSION_MINOR(device.apiVersion),
                   device.lacks.empty() ? device.driver : "lacks " + device.lacks);
    }
    std::fflush(stdout);
    fmt::print("Diorama uses device {}; choose another with --device.\n",
               gpu::chooseDevice(devices, a.device.name));
    return exitDone;
}

} // namespace diorama
