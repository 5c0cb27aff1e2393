// A window's images, for one size and one present mode.
#pragma once

#include "gpu/device.hpp"

namespace diorama::gpu {

class Swapchain {
public:
    struct Slide {
        vk::Image image;
        vk::raii::ImageView view;
        /// Belongs to the image: only acquiring it again proves that its last present is done with this.
        vk::raii::Semaphore drawn;
    };

    /// `extent` must come from chooseExtent and not be zero. `old` is retired by this.
    Swapchain(const Device& device, vk::SurfaceKHR surface, vk::SurfaceFormatKHR format, vk::Extent2D extent,
              bool waitsForRefresh, const Swapchain* old);

    /// The index of the slide that is ready once `acquired` signals. Nothing if there is none to be had now.
    std::optional<std::uint32_t> acquire(vk::Semaphore acquired);
    void present(std::uint32_t slide);

    /// Whether the surface has changed, so that a new swapchain is due.
    bool outdated() const { return outdated_; }

    vk::Extent2D extent() const { return extent_; }
    const std::vector<Slide>& slides() const { return slides_; }

private:
    const Device& device_;
    vk::Extent2D extent_;
    vk::raii::SwapchainKHR swapchain_{nullptr};
    std::vector<Slide> slides_;
    bool outdated_ = false;
};

} // namespace diorama::gpu
