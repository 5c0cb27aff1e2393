// The images that a frame is drawn into. Frames in flight share them, in queue order.
#pragma once

#include "gpu/texture.hpp"
#include "render/pipeline.hpp"
#include "render/tiler.hpp"

namespace diorama {

class Targets {
public:
    /// Throws MachineError if the device cannot draw at this size.
    Targets(const gpu::Device& device, Size size, const TargetFormats& formats, std::size_t shadowCount);

    bool suit(Size size, const TargetFormats& formats, std::size_t shadowCount) const;

    /// Runs `draw` inside each shadow map's pass, and leaves the maps ready to be sampled.
    void drawShadows(const vk::raii::CommandBuffer& commands,
                     const std::function<void(std::size_t map)>& draw) const;

    /// Runs `draw` inside the main pass, for one tile, and leaves the picture ready to be copied.
    /// Unless it is the first, the tiles before it stay.
    void drawPicture(const vk::raii::CommandBuffer& commands, const Vec4& background, const Tile& tile,
                     bool isFirst, const std::function<void()>& draw) const;

    const gpu::Texture& picture() const { return picture_; }
    vk::ImageView shadowMaps() const { return shadows_ ? shadows_->view() : vk::ImageView(); }

private:
    gpu::Texture picture_;
    gpu::Texture depth_;
    std::optional<gpu::Texture> multisampled_;
    std::optional<gpu::Texture> shadows_;
    std::vector<vk::raii::ImageView> shadowLayers_;
};

} // namespace diorama
