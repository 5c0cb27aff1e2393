// Whether a device can run a stage, as a pure function of what the device reports.
#pragma once

#include "gpu/capabilities.hpp"
#include "gpu/choices.hpp"
#include "stage/stage.hpp"

namespace diorama {

/// Of uniform blocks, and of vertex inputs, in one pipeline. It lets a draw keep its lists on the stack.
inline constexpr std::uint32_t mostBindings = 32;

struct DeviceFacts {
    std::string name;
    vk::PhysicalDeviceLimits limits;
    gpu::Features features;
    std::function<vk::FormatFeatureFlags(const GraphImage&)> featuresOf;
};

/// For every surface of the step, and what it uses. Throws InputError, which names what the device lacks.
void checkStep(const Stage& stage, const Step& step, const DeviceFacts& device);

} // namespace diorama
