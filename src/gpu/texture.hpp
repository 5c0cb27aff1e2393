// An image, its memory and a view of the whole of it; and the barriers that move images between uses.
#pragma once

#include "gpu/device.hpp"

namespace diorama::gpu {

struct TextureShape {
    vk::Extent2D extent;
    vk::Format format = vk::Format::eUndefined;
    vk::ImageUsageFlags usage;
    vk::SampleCountFlagBits samples = vk::SampleCountFlagBits::e1;
    vk::ImageViewType viewType = vk::ImageViewType::e2D;
    std::uint32_t layers = 1;
    std::uint32_t levels = 1;

    vk::ImageAspectFlags aspect() const {
        using enum vk::Format;
        return format == eD32Sfloat || format == eX8D24UnormPack32 || format == eD16Unorm
                   ? vk::ImageAspectFlagBits::eDepth
                   : vk::ImageAspectFlagBits::eColor;
    }

    /// A volume's slices are its `layers`.
    bool isVolume() const { return viewType == vk::ImageViewType::e3D; }

    vk::Extent3D extentOf(std::uint32_t level) const {
        return {std::max(extent.width >> level, 1U), std::max(extent.height >> level, 1U),
                isVolume() ? layers : 1};
    }

    vk::ImageSubresourceLayers layersOf(std::uint32_t level) const {
        return {aspect(), level, 0, isVolume() ? 1 : layers};
    }
    vk::ImageSubresourceRange whole() const { return {aspect(), 0, levels, 0, layersOf(0).layerCount}; }
};

/// One way of using an image or a buffer.
struct Access {
    vk::PipelineStageFlags2 stages;
    vk::AccessFlags2 flags;
    vk::ImageLayout layout;

    /// After this use, when what it left in the image is not wanted.
    constexpr Access discarded() const { return {stages, flags, vk::ImageLayout::eUndefined}; }
};

namespace access {
using Stage = vk::PipelineStageFlagBits2;
using Flag = vk::AccessFlagBits2;
using Layout = vk::ImageLayout;

inline constexpr Access none{Stage::eNone, Flag::eNone, Layout::eUndefined};
inline constexpr Access copySource{Stage::eTransfer, Flag::eTransferRead, Layout::eTransferSrcOptimal};
inline constexpr Access copyTarget{Stage::eTransfer, Flag::eTransferWrite, Layout::eTransferDstOptimal};
inline constexpr Access sampled{Stage::ePreRasterizationShaders | Stage::eFragmentShader |
                                    Stage::eComputeShader,
                                Flag::eShaderRead, Layout::eShaderReadOnlyOptimal};
inline constexpr Access colorTarget{Stage::eColorAttachmentOutput,
                                    Flag::eColorAttachmentRead | Flag::eColorAttachmentWrite,
                                    Layout::eColorAttachmentOptimal};
inline constexpr Access depthTarget{Stage::eEarlyFragmentTests | Stage::eLateFragmentTests,
                                    Flag::eDepthStencilAttachmentRead | Flag::eDepthStencilAttachmentWrite,
                                    Layout::eDepthStencilAttachmentOptimal};
} // namespace access

void transition(const vk::raii::CommandBuffer& commands, vk::Image image, const Access& from,
                const Access& to,
                const vk::ImageSubresourceRange& range = {vk::ImageAspectFlagBits::eColor, 0, 1, 0, 1});

class Texture {
public:
    Texture(const Device& device, const TextureShape& shape);

    vk::Image image() const { return *image_; }
    vk::ImageView view() const { return *view_; }
    const TextureShape& shape() const { return shape_; }

    /// Of the first level: one layer as a plain image, or else all of them. Must not outlive this.
    vk::raii::ImageView topView(const Device& device, std::optional<std::uint32_t> layer) const;

    void transition(const vk::raii::CommandBuffer& commands, const Access& from, const Access& to) const;

private:
    TextureShape shape_;
    Allocator::Allocation memory_;
    vk::raii::Image image_;
    vk::raii::ImageView view_{nullptr};
};

} // namespace diorama::gpu
