// The device's formats for the graph's images, and the attachments of a step that draws.
#pragma once

#include "base/limits.hpp"
#include "gpu/device.hpp"
#include "stage/stage.hpp"

namespace diorama {

struct TargetFormats {
    std::array<vk::Format, limits::passOutputs> colors{};
    std::uint32_t colorCount = 0;
    vk::Format depth = vk::Format::eUndefined;
    vk::SampleCountFlagBits samples = vk::SampleCountFlagBits::e1;
};

vk::Format formatOf(const gpu::Device& device, const GraphImage& image);

/// Empty for a step that does not draw.
TargetFormats targetFormatsOf(const gpu::Device& device, const Stage& stage, const Step& step);

} // namespace diorama
