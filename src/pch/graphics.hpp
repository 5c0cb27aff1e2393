// The core's headers and Vulkan-Hpp, which alone costs seconds for each file.
#include "core.hpp"

#include <vulkan/vulkan_raii.hpp>
