// Dear ImGui's SDL and Vulkan back ends. All that differs between its releases is in this one file's source.
#pragma once

#include "gpu/device.hpp"

#include <SDL.h>

struct ImFont;

namespace diorama {

/// Each of these needs an ImGui context, and there is one of each at a time.
class ImGuiPlatform {
public:
    explicit ImGuiPlatform(SDL_Window* window);
    ImGuiPlatform(const ImGuiPlatform&) = delete;
    ImGuiPlatform& operator=(const ImGuiPlatform&) = delete;
    ~ImGuiPlatform();

    static void take(const SDL_Event& event);
    static void beginFrame();
};

/// It takes the fonts as they are when it is made. It uses the device's queue, so no other thread may.
class ImGuiRenderer {
public:
    ImGuiRenderer(const gpu::Instance& instance, const gpu::Device& device, vk::RenderPass pass);
    ImGuiRenderer(const ImGuiRenderer&) = delete;
    ImGuiRenderer& operator=(const ImGuiRenderer&) = delete;
    ~ImGuiRenderer();

    static void beginFrame();

    /// Draws what ImGui::Render() has made, inside the pass.
    static void record(vk::CommandBuffer commands);

private:
    const gpu::Device& device_;
    vk::raii::DescriptorPool descriptors_{nullptr};
};

/// Arranges for sharp text on a dense display, and returns what to multiply a font's size by when adding it.
float prepareFontsFor(double pixelsPerPoint);

/// At the size that it was added with.
void pushFont(ImFont* font);

} // namespace diorama
