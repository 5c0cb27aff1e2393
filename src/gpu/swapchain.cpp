#include "gpu/swapchain.hpp"

#include "base/diagnostic.hpp"

namespace diorama::gpu {

Swapchain::Swapchain(const Device& device, vk::SurfaceKHR surface, vk::SurfaceFormatKHR format,
                     vk::Extent2D extent, bool waitsForRefresh, const Swapchain* old)
    : device_(device), extent_(extent) {
    const vk::SurfaceCapabilitiesKHR capabilities = device.physical().getSurfaceCapabilitiesKHR(surface);
    const vk::ImageUsageFlags usage =
        vk::ImageUsageFlagBits::eColorAttachment | vk::ImageUsageFlagBits::eTransferDst;
    if ((capabilities.supportedUsageFlags & usage) != usage)
        throw MachineError("this display's images cannot be copied to; use `diorama render`");
    const auto alphaModes = static_cast<std::uint32_t>(capabilities.supportedCompositeAlpha);

    swapchain_ = device.handle().createSwapchainKHR(
        vk::SwapchainCreateInfoKHR({}, surface, chooseImageCount(capabilities), format.format,
                                   format.colorSpace, extent, 1, usage)
            .setPreTransform(capabilities.currentTransform)
            .setCompositeAlpha(static_cast<vk::CompositeAlphaFlagBitsKHR>(
                alphaModes & -alphaModes)) // Opaque is the lowest bit.
            .setPresentMode(
                choosePresentMode(device.physical().getSurfacePresentModesKHR(surface), waitsForRefresh))
            .setClipped(VK_TRUE)
            .setOldSwapchain(old ? *old->swapchain_ : vk::SwapchainKHR()));
    for (const vk::Image image : swapchain_.getImages())
        slides_.push_back({image,
                           device.handle().createImageView({{},
                                                            image,
                                                            vk::ImageViewType::e2D,
                                                            format.format,
                                                            {},
                                                            {vk::ImageAspectFlagBits::eColor, 0, 1, 0, 1}}),
                           device.handle().createSemaphore({})});
}

std::optional<std::uint32_t> Swapchain::acquire(vk::Semaphore acquired) {
    // Not for ever: a compositor may hold every image of a window that is covered.
    constexpr std::uint64_t patienceNanoseconds = 100'000'000;
    try {
        const auto [result, slide] = swapchain_.acquireNextImage(patienceNanoseconds, acquired);
        outdated_ = outdated_ || result == vk::Result::eSuboptimalKHR;
        if (result == vk::Result::eSuccess || result == vk::Result::eSuboptimalKHR)
            return slide;
    } catch (const vk::OutOfDateKHRError&) {
        outdated_ = true;
    }
    return std::nullopt;
}

void Swapchain::present(std::uint32_t slide) {
    try {
        const vk::Result result =
            device_.present(vk::PresentInfoKHR(*slides_[slide].drawn, *swapchain_, slide));
        outdated_ = outdated_ || result == vk::Result::eSuboptimalKHR;
    } catch (const vk::OutOfDateKHRError&) {
        outdated_ = true;
    }
}

} // namespace diorama::gpu
