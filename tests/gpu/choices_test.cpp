// The figures here are shaped like those of cards that the tests cannot run on.
#include "gpu/buffer.hpp"
#include "gpu/choices.hpp"
#include "support/drawing.hpp"

namespace diorama::test {
namespace {

using gpu::MemoryUse;
using enum vk::MemoryPropertyFlagBits;

vk::PhysicalDeviceMemoryProperties memoryWith(const std::vector<vk::MemoryPropertyFlags>& types) {
    vk::PhysicalDeviceMemoryProperties memory;
    for (const vk::MemoryPropertyFlags flags : types)
        memory.memoryTypes[memory.memoryTypeCount++].propertyFlags = flags;
    return memory;
}

using Types = std::vector<std::uint32_t>;

} // namespace

TEST_CASE("memory types on a discrete card") {
    const auto host = eHostVisible | eHostCoherent;
    const auto memory = memoryWith({{},
                                    eDeviceLocal,
                                    host,
                                    host | eHostCached,
                                    host | eDeviceLocal,
                                    host | eDeviceLocal | eDeviceCoherentAMD});
    CHECK(gpu::rankMemoryTypes(memory, ~0U, MemoryUse::device) == Types{1, 4, 0, 2, 3});
    CHECK(gpu::rankMemoryTypes(memory, ~0U, MemoryUse::staging) == Types{2, 3, 4});
    CHECK(gpu::rankMemoryTypes(memory, ~0U, MemoryUse::perFrame) == Types{4, 2, 3});
    CHECK(gpu::rankMemoryTypes(memory, ~0U, MemoryUse::readBack) == Types{3, 2, 4});
    CHECK(gpu::rankMemoryTypes(memory, 0b101, MemoryUse::device) == Types{0, 2});
}

TEST_CASE("memory types on a tiler: never lazy, and never in need of flushing") {
    const auto memory =
        memoryWith({eDeviceLocal | eLazilyAllocated, eDeviceLocal | eHostVisible | eHostCached,
                    eDeviceLocal | eHostVisible | eHostCoherent});
    CHECK(gpu::rankMemoryTypes(memory, ~0U, MemoryUse::device) == Types{1, 2});
    CHECK(gpu::rankMemoryTypes(memory, ~0U, MemoryUse::readBack) == Types{2});
}

TEST_CASE("the nearest sample count, and the best depth format") {
    const auto choose = [](unsigned supported, int wanted) {
        return static_cast<int>(gpu::chooseSamples(vk::SampleCountFlags(supported), wanted));
    };
    CHECK(choose(1 | 4, 2) == 1);
    CHECK(choose(1 | 4, 3) == 4);
    CHECK(choose(1 | 2 | 4 | 8, 6) == 8);
    CHECK(choose(1 | 2 | 4 | 8, 64) == 8);

    const vk::FormatFeatureFlags needed = vk::FormatFeatureFlagBits::eDepthStencilAttachment;
    for (const vk::Format only :
         {vk::Format::eD32Sfloat, vk::Format::eX8D24UnormPack32, vk::Format::eD16Unorm})
        CHECK(gpu::chooseDepthFormat(
                  [&](vk::Format format) { return format == only ? needed : vk::FormatFeatureFlags(); },
                  needed) == only);
}

TEST_CASE("a discrete card is preferred, unless it lacks something or another is asked for") {
    using enum vk::PhysicalDeviceType;
    std::vector<gpu::DeviceInfo> devices{
        {"llvmpipe", eCpu}, {"Intel UHD 630", eIntegratedGpu}, {"GeForce 3060", eDiscreteGpu}};
    CHECK(gpu::chooseDevice(devices, "") == 2);
    CHECK(gpu::chooseDevice(devices, "0") == 0);
    CHECK(gpu::chooseDevice(devices, "intel") == 1);
    CHECK(gpu::chooseDevice(devices, "630") == 1);
    CHECK_THROWS_AS(gpu::chooseDevice(devices, "3"), MachineError);
    devices[2].lacks = "Vulkan 1.3";
    CHECK(gpu::chooseDevice(devices, "") == 1);
    CHECK_THROWS_AS(gpu::chooseDevice(devices, "geforce"), MachineError);
}

TEST_CASE("the swapchain's extent, image count, format and mode") {
    const vk::SurfaceCapabilitiesKHR open(4, 0, {UINT32_MAX, UINT32_MAX}, {1, 1}, {4096, 4096});
    CHECK(gpu::chooseExtent(open, {2560, 5000}) == vk::Extent2D(2560, 4096));
    CHECK(gpu::chooseExtent(open, {0, 100}) == vk::Extent2D());
    CHECK(gpu::chooseImageCount(open) == 4);
    const vk::SurfaceCapabilitiesKHR minimised(1, 2, {0, 0});
    CHECK(gpu::chooseExtent(minimised, {800, 600}) == vk::Extent2D());
    CHECK(gpu::chooseImageCount(minimised) == 2);

    using enum vk::Format;
    CHECK(gpu::chooseSurfaceFormat(std::vector<vk::SurfaceFormatKHR>{{eB8G8R8A8Srgb}, {eB8G8R8A8Unorm}})
              .format == eB8G8R8A8Unorm);
    CHECK(gpu::chooseSurfaceFormat(
              std::vector<vk::SurfaceFormatKHR>{{eA2R10G10B10UnormPack32}, {eR8G8B8A8Srgb}})
              .format == eR8G8B8A8Srgb);

    using enum vk::PresentModeKHR;
    CHECK(gpu::choosePresentMode(std::array{eImmediate, eFifo}, true) == eFifo);
    CHECK(gpu::choosePresentMode(std::array{eImmediate, eFifo}, false) == eImmediate);
    CHECK(gpu::choosePresentMode(std::array{eFifo}, false) == eFifo);
}

TEST_CASE("many buffers share one allocation, and each gets any alignment that it asks for") {
    std::vector<gpu::Allocator::Allocation> ranges;
    for (const vk::DeviceSize alignment : {4, 256, 16, 65536, 64})
        CHECK(ranges.emplace_back(
                        device().allocator().allocate({100, alignment, ~0U}, MemoryUse::staging, false))
                      ->offset %
                  alignment ==
              0);
    CHECK(ranges.front()->memory == ranges.back()->memory);
    CHECK(device().allocator().allocate({100, 4, ~0U}, MemoryUse::staging, true)->memory !=
          ranges.front()->memory);
}

} // namespace diorama::test
