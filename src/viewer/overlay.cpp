#include "viewer/overlay.hpp"

#include "base/files.hpp"
#include "gpu/commands.hpp"

#include <backends/imgui_impl_sdl.h>
#include <backends/imgui_impl_vulkan.h>
#include <imgui.h>

namespace diorama {
namespace {

/// ImGui's Vulkan back end does not know dynamic rendering.
vk::raii::RenderPass createOverlayPass(const gpu::Device& device, vk::Format format) {
    const auto slide = vk::AttachmentDescription({}, format)
                           .setStencilLoadOp(vk::AttachmentLoadOp::eDontCare)
                           .setInitialLayout(vk::ImageLayout::eTransferDstOptimal)
                           .setFinalLayout(vk::ImageLayout::ePresentSrcKHR);
    const vk::AttachmentReference color(0, vk::ImageLayout::eColorAttachmentOptimal);
    const auto subpass = vk::SubpassDescription().setColorAttachments(color);
    const vk::SubpassDependency afterCopy(
        VK_SUBPASS_EXTERNAL, 0, vk::PipelineStageFlagBits::eTransfer,
        vk::PipelineStageFlagBits::eColorAttachmentOutput, vk::AccessFlagBits::eTransferWrite,
        vk::AccessFlagBits::eColorAttachmentRead | vk::AccessFlagBits::eColorAttachmentWrite);
    return device.handle().createRenderPass({{}, slide, subpass, afterCopy});
}

/// DejaVu where it is installed, and otherwise ImGui's own bitmap font.
void addFont(std::string_view name, float pixels) {
    static constexpr std::array<ImWchar, 7> latinGreekCyrillic{0x20, 0x17F, 0x370, 0x4FF, 0x2010, 0x2026, 0};
    ImFontAtlas& fonts = *ImGui::GetIO().Fonts;
    for (const fs::path folder :
         {"truetype/dejavu", "TTF", "dejavu", "dejavu-sans-fonts", "dejavu-sans-mono-fonts"})
        if (const fs::path file = "/usr/share/fonts" / folder / name; stampOf(file).exists()) {
            fonts.AddFontFromFileTTF(file.c_str(), pixels, nullptr, latinGreekCyrillic.data());
            return;
        }
    ImFontConfig config;
    config.SizePixels = 13 * std::round(pixels / 13);
    fonts.AddFontDefault(&config);
}

void setStyle(float scale) {
    ImGuiStyle& style = ImGui::GetStyle();
    style.WindowBorderSize = 0;
    style.FrameRounding = style.GrabRounding = 3;
    style.WindowPadding = {10, 8};
    style.FramePadding = {6, 3};
    style.ItemSpacing = {8, 5};
    style.ScaleAllSizes(scale);
    const auto paint = [&](std::initializer_list<ImGuiCol> parts, const ImVec4& color) {
        for (const ImGuiCol part : parts)
            style.Colors[part] = color;
    };
    paint({ImGuiCol_WindowBg, ImGuiCol_PopupBg}, {0.07F, 0.08F, 0.1F, 0.94F});
    paint({ImGuiCol_FrameBg, ImGuiCol_Header}, {0.16F, 0.18F, 0.22F, 1});
    paint({ImGuiCol_Button}, {0.22F, 0.25F, 0.31F, 1});
    paint({ImGuiCol_FrameBgHovered, ImGuiCol_HeaderHovered, ImGuiCol_ButtonHovered},
          {0.27F, 0.31F, 0.39F, 1});
    paint({ImGuiCol_FrameBgActive, ImGuiCol_HeaderActive, ImGuiCol_ButtonActive}, {0.31F, 0.36F, 0.45F, 1});
    paint({ImGuiCol_SliderGrab, ImGuiCol_SliderGrabActive, ImGuiCol_CheckMark}, {0.85F, 0.55F, 0.2F, 1});
    paint({ImGuiCol_TextDisabled}, {0.6F, 0.63F, 0.68F, 1});
}

} // namespace

Overlay::Overlay(const Window& window, const gpu::Instance& instance, const gpu::Device& device,
                 vk::Format format, double scale)
    : device_(device), pass_(createOverlayPass(device, format)) {
    const vk::DescriptorPoolSize fontOnly(vk::DescriptorType::eCombinedImageSampler, 1);
    descriptors_ = device.handle().createDescriptorPool({{}, 1, fontOnly});

    ImGui::CreateContext();
    ImGui::GetIO().IniFilename = nullptr;
    // Glyphs are drawn at the display's true resolution, and laid out in points.
    const auto pixels = static_cast<float>(scale * window.pixelsPerPoint());
    ImGui::GetIO().FontGlobalScale = static_cast<float>(1 / window.pixelsPerPoint());
    addFont("DejaVuSans.ttf", std::round(15 * pixels));
    addFont("DejaVuSansMono.ttf", std::round(14 * pixels));
    setStyle(static_cast<float>(scale));

    ImGui_ImplSDL2_InitForVulkan(window.handle());
    // ImageCount is how many vertex buffers it takes turns with, so it must exceed the frames in flight.
    ImGui_ImplVulkan_InitInfo info{.Instance = *instance.handle(),
                                   .PhysicalDevice = *device.physical(),
                                   .Device = *device.handle(),
                                   .QueueFamily = device.queueFamily(),
                                   .Queue = device.unguardedQueue(),
                                   .DescriptorPool = *descriptors_,
                                   .MinImageCount = 2,
                                   .ImageCount = 3};
    ImGui_ImplVulkan_Init(&info, *pass_);
    gpu::Commands upload(device);
    ImGui_ImplVulkan_CreateFontsTexture(*upload.begin());
    upload.submit();
    upload.wait();
    ImGui_ImplVulkan_DestroyFontUploadObjects();
}

Overlay::~Overlay() {
    device_.waitIdle();
    ImGui_ImplVulkan_Shutdown();
    ImGui_ImplSDL2_Shutdown();
    ImGui::DestroyContext();
}

void Overlay::attach(const gpu::Swapchain* swapchain) {
    framebuffers_.clear();
    if (swapchain == nullptr)
        return;
    extent_ = swapchain->extent();
    for (const gpu::Swapchain::Slide& slide : swapchain->slides())
        framebuffers_.push_back(
            device_.handle().createFramebuffer({{}, *pass_, *slide.view, extent_.width, extent_.height, 1}));
}

void Overlay::draw(const vk::raii::CommandBuffer& commands, std::uint32_t slide,
                   const std::function<void()>& describe) {
    ImGui_ImplVulkan_NewFrame();
    ImGui_ImplSDL2_NewFrame();
    // During a resize SDL and the swapchain disagree, and nothing may be drawn outside the latter.
    ImGuiIO& io = ImGui::GetIO();
    io.DisplaySize = {static_cast<float>(extent_.width) / io.DisplayFramebufferScale.x,
                      static_cast<float>(extent_.height) / io.DisplayFramebufferScale.y};
    // The back end asks for the pointer's place on the desktop, which SDL refreshes only when a physical
    // mouse moves: not for a pointer that remote control or a script has placed.
    if (glm::ivec2 pointer; SDL_GetMouseFocus() != nullptr) {
        SDL_GetMouseState(&pointer.x, &pointer.y);
        io.MousePos = {static_cast<float>(pointer.x), static_cast<float>(pointer.y)};
    }
    ImGui::NewFrame();
    describe();
    ImGui::Render();

    commands.beginRenderPass({*pass_, *framebuffers_[slide], {{}, extent_}}, vk::SubpassContents::eInline);
    if (ImGui::GetDrawData()->TotalVtxCount > 0)
        ImGui_ImplVulkan_RenderDrawData(ImGui::GetDrawData(), *commands);
    commands.endRenderPass();
}

void pushMonospaceFont() {
    ImGui::PushFont(ImGui::GetIO().Fonts->Fonts[1]);
}

} // namespace diorama
