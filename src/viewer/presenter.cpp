#include "viewer/presenter.hpp"

#include "gpu/texture.hpp"

#include <cstring>

namespace diorama {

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

void Presenter::stage(const Image& picture, Slot& slot) const {
    if (picture.data.empty())
        return;
    if (!slot.pixels || slot.pixels->size() != picture.data.size())
        slot.pixels.emplace(device_, picture.data.size(), vk::BufferUsageFlagBits::eTransferSrc,
                            gpu::MemoryUse::staging);
    const std::uint8_t* from = picture.data.data();
    std::byte* to = slot.pixels->mapped();
    if (format_.format == vk::Format::eR8G8B8A8Unorm || format_.format == vk::Format::eR8G8B8A8Srgb) {
        std::memcpy(to, from, picture.data.size());
        return;
    }
    // Two pixels at a time change their red and blue over.
    constexpr std::uint64_t firstBytes = 0x000000FF000000FF;
    const auto swapInto = [&](std::size_t at, std::size_t count) {
        std::uint64_t pair = 0;
        std::memcpy(&pair, from + at, count);
        pair =
            (pair & ~(firstBytes | firstBytes << 16)) | (pair & firstBytes) << 16 | (pair >> 16 & firstBytes);
        std::memcpy(to + at, &pair, count);
    };
    const std::size_t whole = picture.data.size() / 8 * 8;
    for (std::size_t at = 0; at < whole; at += 8)
        swapInto(at, 8);
    swapInto(whole, picture.data.size() - whole);
}

void Presenter::fillSlide(const Slot& slot, Size picture, vk::Image slide) const {
    namespace access = gpu::access;
    const vk::raii::CommandBuffer& commands = slot.commands.buffer();
    // The stage is the one that waits on the acquire, which orders the change of layout after it.
    gpu::transition(commands, slide, {access::Stage::eTransfer, {}, access::Layout::eUndefined},
                    access::copyTarget);
    const vk::Extent2D window = swapchain_->extent();
    const vk::Extent2D shown(std::min<std::uint32_t>(picture.width, window.width),
                             std::min<std::uint32_t>(picture.height, window.height));
    if (shown != window) {
        commands.clearColorImage(slide, access::copyTarget.layout, std::array{0.1F, 0.11F, 0.13F, 1.0F},
                                 vk::ImageSubresourceRange(vk::ImageAspectFlagBits::eColor, 0, 1, 0, 1));
        gpu::transition(commands, slide, access::copyTarget, access::copyTarget);
    }
    // A copy moves the bytes as they are, where a blit to an sRGB swapchain would encode them again.
    if (picture.pixels() > 0)
        commands.copyBufferToImage(slot.pixels->handle(), slide, access::copyTarget.layout,
                                   vk::BufferImageCopy(0, picture.width, 0,
                                                       {vk::ImageAspectFlagBits::eColor, 0, 0, 1}, {},
                                                       vk::Extent3D(shown, 1)));
}

bool Presenter::show(const Image& picture) {
    Slot& slot = slots_[current_ = (current_ + 1) % slots_.size()];
    slot.commands.begin();
    stage(picture, slot); // Before acquiring: it can throw, and an acquired image has to be presented.
    const std::optional<std::uint32_t> index = swapchain_->acquire(*slot.acquired);
    if (!index)
        return false;
    const gpu::Swapchain::Slide& slide = swapchain_->slides()[*index];
    fillSlide(slot, picture.size, slide.image);
    overlay_.draw(slot.commands.buffer(), *index);

    const vk::SemaphoreSubmitInfo wait(*slot.acquired, 0, gpu::access::Stage::eTransfer);
    const vk::SemaphoreSubmitInfo signal(*slide.drawn, 0, gpu::access::Stage::eAllCommands);
    slot.commands.submit(wait, signal);
    swapchain_->present(*index);
    return !swapchain_->outdated();
}

} // namespace diorama
