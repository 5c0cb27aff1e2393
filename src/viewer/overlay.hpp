// Dear ImGui's context, fonts and back ends. What it shows is in panel.cpp and notices.cpp.
#pragma once

#include "gpu/swapchain.hpp"
#include "viewer/window.hpp"

namespace diorama {

/// ImGui keeps global state, so there is one of these at a time.
class Overlay {
public:
    Overlay(const Window& window, const gpu::Instance& instance, const gpu::Device& device, vk::Format format,
            double scale);
    Overlay(const Overlay&) = delete;
    Overlay& operator=(const Overlay&) = delete;
    ~Overlay();

    /// Null lets go of the old swapchain's images. The device must be idle.
    void attach(const gpu::Swapchain* swapchain);

    /// Draws what `describe` asks ImGui for over a slide that has just been copied to, and leaves the
    /// slide ready to present.
    void draw(const vk::raii::CommandBuffer& commands, std::uint32_t slide,
              const std::function<void()>& describe);

private:
    const gpu::Device& device_;
    vk::raii::RenderPass pass_;
    vk::raii::DescriptorPool descriptors_{nullptr};
    std::vector<vk::raii::Framebuffer> framebuffers_;
    vk::Extent2D extent_;
};

/// For code and columns of numbers. Pop it with ImGui::PopFont.
void pushMonospaceFont();

} // namespace diorama
