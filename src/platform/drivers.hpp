// Settings that Vulkan's loader and drivers read from the environment.
#pragma once

namespace diorama::platform {

/// Call it before any thread or Vulkan instance exists. A setting that the user has made stays.
void configureDrivers();

} // namespace diorama::platform
