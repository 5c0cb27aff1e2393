// Puts the renderer's picture, and the overlay, in the window.
#pragma once

#include "render/read_back.hpp"
#include "render/renderer.hpp"
#include "viewer/overlay.hpp"

namespace diorama {

class Presenter {
public:
    Presenter(const Window& window, const gpu::Instance& instance, const gpu::Device& device,
              vk::SurfaceKHR surface, double uiScale);
    Presenter(const Presenter&) = delete;
    Presenter& operator=(const Presenter&) = delete;
    ~Presenter() { device_.waitIdle(); }

    /// What stages must be prepared for.
    vk::Format pictureFormat() const { return formats_.picture; }

    /// Makes the swapchain fit the window, and returns its size; nothing while the window has no area.
    std::optional<Size> fit(bool vsync);

    /// With no frame, shows the last picture again. False if the window had no image to spare.
    bool show(const Frame* frame, const std::shared_ptr<const ResidentStage>& resident,
              const std::function<void()>& describeOverlay);

    /// The last picture, without the overlay.
    std::optional<Image> capture();

private:
    void fillSlide(const vk::raii::CommandBuffer& commands, vk::Image slide) const;

    const Window& window_;
    const gpu::Device& device_;
    vk::SurfaceKHR surface_;
    gpu::SurfaceChoice formats_;
    std::unique_ptr<gpu::Swapchain> swapchain_;
    std::pair<Size, bool> builtFor_;
    std::array<vk::raii::Semaphore, Renderer::framesInFlight> acquired_;
    Overlay overlay_;
    Renderer renderer_;
};

} // namespace diorama
