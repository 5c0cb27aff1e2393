// Each version number here is the first release with the change. Builds are tried from 1.86 to 1.92.
#include "viewer/imgui_backend.hpp"

#include "gpu/commands.hpp"

#include <imgui.h>

#if IMGUI_VERSION_NUM >= 18930
#include <backends/imgui_impl_sdl2.h>
#else
#include <backends/imgui_impl_sdl.h>
#endif
#include <backends/imgui_impl_vulkan.h>

namespace diorama {

ImGuiPlatform::ImGuiPlatform(SDL_Window* window) {
    ImGui_ImplSDL2_InitForVulkan(window);
}

ImGuiPlatform::~ImGuiPlatform() {
    ImGui_ImplSDL2_Shutdown();
}

void ImGuiPlatform::take(const SDL_Event& event) {
    ImGui_ImplSDL2_ProcessEvent(&event);
}

void ImGuiPlatform::beginFrame() {
    ImGui_ImplSDL2_NewFrame();
    // The back end asks for the pointer's place on the desktop, which SDL refreshes only when a physical
    // mouse moves: not for a pointer that remote control or a script has placed.
    if (SDL_GetMouseFocus() == nullptr)
        return;
    int x = 0;
    int y = 0;
    SDL_GetMouseState(&x, &y);
#if IMGUI_VERSION_NUM >= 18700
    ImGui::GetIO().ConfigInputTrickleEventQueue = false; // The viewer draws between events itself.
    ImGui::GetIO().AddMousePosEvent(static_cast<float>(x), static_cast<float>(y));
#else
    ImGui::GetIO().MousePos = {static_cast<float>(x), static_cast<float>(y)};
#endif
}

ImGuiRenderer::ImGuiRenderer(const gpu::Instance& instance, const gpu::Device& device, vk::RenderPass pass)
    : device_(device) {
    // Releases differ in the kinds and the number that they want, and the later ones free them.
    constexpr std::uint32_t plenty = 16;
    using enum vk::DescriptorType;
    const std::array<vk::DescriptorPoolSize, 3> sizes{
        {{eCombinedImageSampler, plenty}, {eSampledImage, plenty}, {eSampler, plenty}}};
    descriptors_ = device.handle().createDescriptorPool(
        {vk::DescriptorPoolCreateFlagBits::eFreeDescriptorSet, plenty, sizes});

    ImGui_ImplVulkan_InitInfo info{};
    info.Instance = *instance.handle();
    info.PhysicalDevice = *device.physical();
    info.Device = *device.handle();
    info.QueueFamily = device.queueFamily();
    info.Queue = device.unguardedQueue();
    info.DescriptorPool = *descriptors_;
    info.MinImageCount = 2;
    info.ImageCount = 3; // The vertex buffers that it takes turns with: more than the frames in flight.
#if IMGUI_VERSION_NUM >= 19240
    info.PipelineInfoMain.RenderPass = pass;
    ImGui_ImplVulkan_Init(&info);
#elif IMGUI_VERSION_NUM >= 19030
    info.RenderPass = pass;
    ImGui_ImplVulkan_Init(&info);
#else
    ImGui_ImplVulkan_Init(&info, pass);
#endif

#if IMGUI_VERSION_NUM < 19000 // Later releases upload the fonts themselves.
    gpu::Commands upload(device);
    ImGui_ImplVulkan_CreateFontsTexture(*upload.begin());
    upload.submit();
    device.waitIdle();
    ImGui_ImplVulkan_DestroyFontUploadObjects();
#endif
}

ImGuiRenderer::~ImGuiRenderer() {
    device_.waitIdle();
    ImGui_ImplVulkan_Shutdown();
}

void ImGuiRenderer::beginFrame() {
    ImGui_ImplVulkan_NewFrame();
}

void ImGuiRenderer::record(vk::CommandBuffer commands) {
    if (ImGui::GetDrawData()->TotalVtxCount > 0)
        ImGui_ImplVulkan_RenderDrawData(ImGui::GetDrawData(), commands);
}

float prepareFontsFor([[maybe_unused]] double pixelsPerPoint) {
#if IMGUI_VERSION_NUM >= 19200 // It draws glyphs as densely as the display needs.
    return 1;
#else
    ImGui::GetIO().FontGlobalScale = static_cast<float>(1 / pixelsPerPoint);
    return static_cast<float>(pixelsPerPoint);
#endif
}

void pushFont(ImFont* font) {
#if IMGUI_VERSION_NUM >= 19200
    ImGui::PushFont(font, font->LegacySize);
#else
    ImGui::PushFont(font);
#endif
}

} // namespace diorama
