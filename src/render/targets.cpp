#include "render/targets.hpp"

#include "frame/frame.hpp"

#include <fmt/format.h>

#include <utility>

namespace diorama {
namespace {

namespace access = gpu::access;
using Usage = vk::ImageUsageFlagBits;

vk::Extent2D checkedExtent(const gpu::Device& device, Size size) {
    const vk::PhysicalDeviceLimits& limits = device.properties().limits;
    const std::uint32_t most =
        std::min({limits.maxFramebufferWidth, limits.maxFramebufferHeight, limits.maxImageDimension2D});
    if (std::cmp_greater(std::max(size.width, size.height), most))
        throw MachineError(
            fmt::format("this device draws at most {} pixels a side, not {}x{}; use a smaller --size", most,
                        size.width, size.height));
    return {static_cast<std::uint32_t>(size.width), static_cast<std::uint32_t>(size.height)};
}

vk::RenderingAttachmentInfo clearedDepth(vk::ImageView view, vk::AttachmentStoreOp store) {
    return vk::RenderingAttachmentInfo(view, access::depthTarget.layout)
        .setLoadOp(vk::AttachmentLoadOp::eClear)
        .setStoreOp(store)
        .setClearValue(vk::ClearDepthStencilValue(1));
}

void beginPass(const vk::raii::CommandBuffer& commands, vk::Extent2D extent, const vk::Rect2D& area,
               const vk::RenderingAttachmentInfo* color, const vk::RenderingAttachmentInfo& depth) {
    commands.beginRendering(vk::RenderingInfo({}, area, 1, 0, color ? 1 : 0, color, &depth));
    commands.setViewport(
        0, vk::Viewport(0, 0, static_cast<float>(extent.width), static_cast<float>(extent.height), 0, 1));
    commands.setScissor(0, area);
}

} // namespace

Targets::Targets(const gpu::Device& device, Size size, const TargetFormats& formats, std::size_t shadowCount)
    : picture_(device,
               {checkedExtent(device, size), formats.color, Usage::eColorAttachment | Usage::eTransferSrc}),
      depth_(device,
             {picture_.shape().extent, formats.depth, Usage::eDepthStencilAttachment, formats.samples}) {
    if (formats.samples != vk::SampleCountFlagBits::e1)
        multisampled_.emplace(device, gpu::TextureShape{picture_.shape().extent, formats.color,
                                                        Usage::eColorAttachment, formats.samples});
    if (shadowCount == 0)
        return;
    const gpu::Texture& maps =
        shadows_.emplace(device, gpu::TextureShape{.extent = {shadowMapSide, shadowMapSide},
                                                   .format = formats.shadow,
                                                   .usage = Usage::eDepthStencilAttachment | Usage::eSampled,
                                                   .viewType = vk::ImageViewType::e2DArray,
                                                   .layers = static_cast<std::uint32_t>(shadowCount)});
    for (std::uint32_t layer = 0; layer < shadowCount; ++layer)
        shadowLayers_.push_back(maps.layerView(device, layer));
}

bool Targets::suit(Size size, const TargetFormats& formats, std::size_t shadowCount) const {
    return picture_.shape().extent == vk::Extent2D(size.width, size.height) &&
           picture_.shape().format == formats.color && depth_.shape().samples == formats.samples &&
           shadowLayers_.size() == shadowCount;
}

void Targets::drawShadows(const vk::raii::CommandBuffer& commands,
                          const std::function<void(std::size_t)>& draw) const {
    if (!shadows_)
        return;
    shadows_->transition(commands, access::sampled.discarded(), access::depthTarget);
    for (std::size_t map = 0; map < shadowLayers_.size(); ++map) {
        beginPass(commands, shadows_->shape().extent, {{}, shadows_->shape().extent}, nullptr,
                  clearedDepth(*shadowLayers_[map], vk::AttachmentStoreOp::eStore));
        draw(map);
        commands.endRendering();
    }
    shadows_->transition(commands, access::depthTarget, access::sampled);
}

void Targets::drawPicture(const vk::raii::CommandBuffer& commands, const Vec4& background, const Tile& tile,
                          bool isFirst, const std::function<void()>& draw) const {
    picture_.transition(commands, isFirst ? access::copySource.discarded() : access::copySource,
                        access::colorTarget);
    depth_.transition(commands, access::depthTarget.discarded(), access::depthTarget);

    const glm::vec4 clear = glm::clamp(background, 0.0, 1.0);
    auto color = vk::RenderingAttachmentInfo(picture_.view(), access::colorTarget.layout)
                     .setLoadOp(vk::AttachmentLoadOp::eClear)
                     .setClearValue(vk::ClearColorValue(
                         std::array{clear.r * clear.a, clear.g * clear.a, clear.b * clear.a, clear.a}));
    if (multisampled_) {
        multisampled_->transition(commands, access::colorTarget.discarded(), access::colorTarget);
        color.setImageView(multisampled_->view())
            .setStoreOp(vk::AttachmentStoreOp::eDontCare)
            .setResolveMode(vk::ResolveModeFlagBits::eAverage)
            .setResolveImageView(picture_.view())
            .setResolveImageLayout(access::colorTarget.layout);
    }
    beginPass(commands, picture_.shape().extent,
              {{tile.corner.x, tile.corner.y}, vk::Extent2D(tile.size.width, tile.size.height)}, &color,
              clearedDepth(depth_.view(), vk::AttachmentStoreOp::eDontCare));
    draw();
    commands.endRendering();
    picture_.transition(commands, access::colorTarget, access::copySource);
}

} // namespace diorama
