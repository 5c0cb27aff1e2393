#include "viewer/presenter.hpp"

#include "gpu/texture.hpp"

#include <cstring>

namespace diorama {
namespace {

/// From RGBA, two pixels at a time.
void copyAsBgra(std::span<const std::uint8_t> from, std::byte* to) {
    constexpr std::uint64_t firstBytes = 0x000000FF000000FF;
    const auto swapInto = [&](std::size_t at, std::size_t count) {
        std::uint64_t pair = 0;
        std::memcpy(&pair, from.data() + at, count);
        pair =
            (pair & ~(firstBytes | firstBytes << 16)) | (pair & firstBytes) << 16 | (pair >> 16 & firstBytes);
        std::memcpy(to + at, &pair, count);
    };
    const std::size_t whole = from.size() / 8 * 8;
    for (std::size_t at = 0; at < whole; at += 8)
        swapInto(at, 8);
    swapInto(whole, from.size() - whole);
}

} // namespace

Presenter::Presenter(const Window& window, const DeviceChoice& choice, double uiScale)
    : window_(window), instance_(choice.validate, window.vulkanExtensions()),
      surface_(window.createSurface(instance_)), device_(instance_, choice.name, *surface_),
      format_(gpu::chooseSurfaceFormat(device_.physical().getSurfaceFormatsKHR(*surface_))),
      overlay_(window, instance_, device_, format_.format, uiScale), slots_{Slot(device_), Slot(device_)} {}

std::optional<Size> Presenter::fit(bool vsync) {
    // Not every platform reports a resized window as out of date, so the size is compared too.
    const std::pair wanted(window_.drawableSize(), vsync);
    if (!swapchain_ || swapchain_->outdated() || builtFor_ != wanted) {
        const vk::Extent2D extent = gpu::chooseExtent(device_.physical().getSurfaceCapabilitiesKHR(*surface_),
                                                      vk::Extent2D(wanted.first.width, wanted.first.height));
        if (extent.width == 0 || extent.height == 0)
            return std::nullopt;
        device_.waitIdle();
        overlay_.attach(nullptr);
        // On Wayland a covered window gets no refresh to wait for, and no mode tears.
        swapchain_ = std::make_unique<gpu::Swapchain>(device_, *surface_, format_, extent,
                                                      vsync && !Window::isOnWayland(), swapchain_.get());
        overlay_.attach(swapchain_.get());
        builtFor_ = wanted;
    }
    return Size{static_cast<int>(swapchain_->extent().width), static_cast<int>(swapchain_->extent().height)};
}

std::vector<vk::BufferImageCopy> Presenter::stage(const Drawn& drawn, std::span<const Inset> insets,
                                                  Slot& slot) const {
    vk::DeviceSize size = drawn.picture.data.size();
    for (const Image& thumbnail : drawn.thumbnails)
        size += thumbnail.data.size();
    if (size > 0 && (!slot.pixels || slot.pixels->size() != size))
        slot.pixels.emplace(device_, size, vk::BufferUsageFlagBits::eTransferSrc, gpu::MemoryUse::staging);

    std::vector<vk::BufferImageCopy> regions;
    vk::DeviceSize used = 0;
    const glm::ivec2 window(swapchain_->extent().width, swapchain_->extent().height);
    const auto add = [&](const Image& image, const Inset& place) {
        const glm::ivec2 corner = place.corner + glm::ivec2(0, place.firstRow);
        const glm::ivec2 extent =
            glm::min(glm::ivec2(image.size.width, std::min(place.endRow, image.size.height) - place.firstRow),
                     window - corner);
        if (std::min(extent.x, extent.y) <= 0 || std::min(corner.x, corner.y) < 0)
            return;
        const std::size_t rowBytes = std::size_t{4} * image.size.width;
        const auto rows = std::span(image.data).subspan(place.firstRow * rowBytes, extent.y * rowBytes);
        if (format_.format == vk::Format::eR8G8B8A8Unorm || format_.format == vk::Format::eR8G8B8A8Srgb)
            std::memcpy(slot.pixels->mapped() + used, rows.data(), rows.size());
        else
            copyAsBgra(rows, slot.pixels->mapped() + used);
        regions.emplace_back(std::exchange(used, used + rows.size()), image.size.width, 0,
                             vk::ImageSubresourceLayers(vk::ImageAspectFlagBits::eColor, 0, 0, 1),
                             vk::Offset3D(corner.x, corner.y, 0), vk::Extent3D(extent.x, extent.y, 1));
    };
    add(drawn.picture, {.endRow = drawn.picture.size.height});
    // Just after a resize, the last picture can still reach under the panel.
    for (const Inset& inset : insets)
        if (inset.thumbnail < drawn.thumbnails.size() && inset.corner.x >= drawn.picture.size.width)
            add(drawn.thumbnails[inset.thumbnail], inset);
    return regions;
}

void Presenter::fillSlide(const Slot& slot, const std::vector<vk::BufferImageCopy>& regions,
                          vk::Image slide) const {
    namespace access = gpu::access;
    const vk::raii::CommandBuffer& commands = slot.commands.buffer();
    // The stage is the one that waits on the acquire, which orders the change of layout after it.
    gpu::transition(commands, slide, {access::Stage::eTransfer, {}, access::Layout::eUndefined},
                    access::copyTarget);
    if (regions.empty() || regions.front().imageExtent != vk::Extent3D(swapchain_->extent(), 1)) {
        commands.clearColorImage(slide, access::copyTarget.layout,
                                 regions.empty() ? std::array{0.1F, 0.11F, 0.13F, 1.0F} : panelBackground,
                                 vk::ImageSubresourceRange(vk::ImageAspectFlagBits::eColor, 0, 1, 0, 1));
        gpu::transition(commands, slide, access::copyTarget, access::copyTarget);
    }
    // A copy moves the bytes as they are, where a blit to an sRGB swapchain would encode them again.
    if (!regions.empty())
        commands.copyBufferToImage(slot.pixels->handle(), slide, access::copyTarget.layout, regions);
}

bool Presenter::show(const Drawn& drawn, std::span<const Inset> insets) {
    Slot& slot = slots_[current_ = (current_ + 1) % slots_.size()];
    slot.commands.begin();
    // Before acquiring: it can throw, and an acquired image has to be presented.
    const std::vector<vk::BufferImageCopy> regions = stage(drawn, insets, slot);
    const std::optional<std::uint32_t> index = swapchain_->acquire(*slot.acquired);
    if (!index)
        return false;
    const gpu::Swapchain::Slide& slide = swapchain_->slides()[*index];
    fillSlide(slot, regions, slide.image);
    overlay_.draw(slot.commands.buffer(), *index);

    const vk::SemaphoreSubmitInfo wait(*slot.acquired, 0, gpu::access::Stage::eTransfer);
    const vk::SemaphoreSubmitInfo signal(*slide.drawn, 0, gpu::access::Stage::eAllCommands);
    slot.commands.submit(wait, signal);
    swapchain_->present(*index);
    return !swapchain_->outdated();
}

} // namespace diorama
