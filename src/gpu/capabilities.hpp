// What a device lets a shader do.
#pragma once

#include <vulkan/vulkan.hpp>

#include <optional>
#include <string>

namespace diorama::gpu {

/// Those that are enabled.
struct Features : vk::PhysicalDeviceFeatures {
    bool shaderDrawParameters = false;
    vk::SubgroupFeatureFlags subgroupOperations;
};

/// The name of the feature that a SPIR-V capability needs, if that is missing.
std::optional<std::string> featureLackingFor(std::uint32_t capability, const Features& features);

} // namespace diorama::gpu
