// Puts a picture and the overlay in the window, through a device that never runs a user's shader.
#pragma once

#include "gpu/buffer.hpp"
#include "gpu/commands.hpp"
#include "render/render_context.hpp"
#include "viewer/layout.hpp"
#include "viewer/overlay.hpp"

namespace diorama {

class Presenter {
public:
    Presenter(const Window& window, const DeviceChoice& choice, double uiScale);
    Presenter(const Presenter&) = delete;
    Presenter& operator=(const Presenter&) = delete;
    ~Presenter() { device_.waitIdle(); }

    /// Makes the swapchain fit the window, and returns its size; nothing while the window has no area.
    std::optional<Size> fit(bool vsync);

    /// Runs one frame of ImGui, which show() then draws.
    void compose(const std::function<void()>& describeOverlay) { overlay_.compose(describeOverlay); }

    /// The picture goes in the top left corner, and may be empty. False if it should be shown again.
    bool show(const Drawn& drawn, std::span<const Inset> insets);

private:
    /// What one frame in flight uses.
    struct Slot {
        explicit Slot(const gpu::Device& device)
            : acquired(device.handle(), vk::SemaphoreCreateInfo()), commands(device) {}

        vk::raii::Semaphore acquired;
        std::optional<gpu::Buffer> pixels;
        gpu::Commands commands;
    };

    std::vector<vk::BufferImageCopy> stage(const Drawn& drawn, std::span<const Inset> insets,
                                           Slot& slot) const;
    void fillSlide(const Slot& slot, const std::vector<vk::BufferImageCopy>& regions, vk::Image slide) const;

    const Window& window_;
    gpu::Instance instance_;
    vk::raii::SurfaceKHR surface_;
    gpu::Device device_;
    vk::SurfaceFormatKHR format_;
    std::unique_ptr<gpu::Swapchain> swapchain_;
    std::pair<Size, bool> builtFor_;
    Overlay overlay_;
    std::array<Slot, 2> slots_;
    std::size_t current_ = 0;
};

} // namespace diorama
