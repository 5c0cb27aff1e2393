#include "viewer/overlay.hpp"

#include "viewer/fonts.hpp"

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
    paint({ImGuiCol_WindowBg, ImGuiCol_PopupBg}, std::make_from_tuple<ImVec4>(panelBackground));
    paint({ImGuiCol_FrameBg, ImGuiCol_Header}, {0.16F, 0.18F, 0.22F, 1});
    paint({ImGuiCol_Button}, {0.22F, 0.25F, 0.31F, 1});
    paint({ImGuiCol_FrameBgHovered, ImGuiCol_HeaderHovered, ImGuiCol_ButtonHovered},
          {0.27F, 0.31F, 0.39F, 1});
    paint({ImGuiCol_FrameBgActive, ImGuiCol_HeaderActive, ImGuiCol_ButtonActive}, {0.31F, 0.36F, 0.45F, 1});
    paint({ImGuiCol_SliderGrab, ImGuiCol_SliderGrabActive, ImGuiCol_CheckMark}, {0.85F, 0.55F, 0.2F, 1});
    paint({ImGuiCol_TextDisabled}, {0.6F, 0.63F, 0.68F, 1});
}

} // namespace

Overlay::Context::Context(double scale) {
    ImGui::CreateContext();
    ImGui::GetIO().IniFilename = nullptr;
    setStyle(static_cast<float>(scale));
}

Overlay::Context::~Context() {
    ImGui::DestroyContext();
}

Overlay::Overlay(const Window& window, const gpu::Instance& instance, const gpu::Device& device,
                 vk::Format format, double scale)
    : window_(window), instance_(instance), device_(device), scale_(scale),
      pass_(createOverlayPass(device, format)), context_(scale), platform_(window.handle()) {}

void Overlay::attach(const gpu::Swapchain* swapchain) {
    framebuffers_.clear();
    if (swapchain == nullptr)
        return;
    extent_ = swapchain->extent();
    for (const gpu::Swapchain::Slide& slide : swapchain->slides())
        framebuffers_.push_back(
            device_.handle().createFramebuffer({{}, *pass_, *slide.view, extent_.width, extent_.height, 1}));
}

void Overlay::compose(const std::function<void()>& describe) {
    // A window learns its display's density only once it is on it, and may move to another.
    if (const double density = window_.pixelsPerPoint();
        std::abs(density - fontDensity_) > 0.05 || fontsLackCharacters()) {
        renderer_.reset();
        loadFonts(scale_, density);
        renderer_.emplace(instance_, device_, *pass_);
        fontDensity_ = density;
    }
    ImGuiRenderer::beginFrame();
    ImGuiPlatform::beginFrame();
    // During a resize SDL and the swapchain disagree, and nothing may be drawn outside the latter.
    ImGuiIO& io = ImGui::GetIO();
    io.DisplaySize = {static_cast<float>(extent_.width) / io.DisplayFramebufferScale.x,
                      static_cast<float>(extent_.height) / io.DisplayFramebufferScale.y};
    ImGui::NewFrame();
    describe();
    ImGui::Render();
}

void Overlay::draw(const vk::raii::CommandBuffer& commands, std::uint32_t slide) const {
    commands.beginRenderPass({*pass_, *framebuffers_[slide], {{}, extent_}}, vk::SubpassContents::eInline);
    ImGuiRenderer::record(*commands);
    commands.endRenderPass();
}

} // namespace diorama
