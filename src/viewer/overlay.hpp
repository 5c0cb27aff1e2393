// Dear ImGui's context, and its drawing over a swapchain's images. What it shows is in panel/.
#pragma once

#include "gpu/swapchain.hpp"
#include "viewer/imgui_backend.hpp"
#include "viewer/window.hpp"

namespace diorama {

inline constexpr std::array panelBackground{0.07F, 0.08F, 0.1F, 1.0F};

/// ImGui keeps global state, so there is one of these at a time.
class Overlay {
public:
    Overlay(const Window& window, const gpu::Instance& instance, const gpu::Device& device, vk::Format format,
            double scale);

    /// Null lets go of the old swapchain's images. The device must be idle.
    void attach(const gpu::Swapchain* swapchain);

    /// Has ImGui lay out what `describe` asks it for.
    void compose(const std::function<void()>& describe);

    /// Draws that over a slide that has just been copied to, and leaves the slide ready to present.
    void draw(const vk::raii::CommandBuffer& commands, std::uint32_t slide) const;

private:
    struct Context {
        explicit Context(double scale);
        Context(const Context&) = delete;
        Context& operator=(const Context&) = delete;
        ~Context();
    };

    const Window& window_;
    const gpu::Instance& instance_;
    const gpu::Device& device_;
    double scale_;
    double fontDensity_ = 0; ///< The pixels per point that the fonts were made for.
    vk::raii::RenderPass pass_;
    std::vector<vk::raii::Framebuffer> framebuffers_;
    vk::Extent2D extent_;
    Context context_;
    ImGuiPlatform platform_;
    std::optional<ImGuiRenderer> renderer_;
};

} // namespace diorama
