#include "viewer/presenter.hpp"

namespace diorama {

Presenter::Presenter(const Window& window, const gpu::Instance& instance, const gpu::Device& device,
                     vk::SurfaceKHR surface, double uiScale)
    : window_(window), device_(device), surface_(surface),
      formats_(gpu::chooseSurfaceFormat(device.physical().getSurfaceFormatsKHR(surface))),
      acquired_{device.handle().createSemaphore({}), device.handle().createSemaphore({})},
      overlay_(window, instance, device, formats_.surface.format, uiScale), renderer_(device) {}

std::optional<Size> Presenter::fit(bool vsync) {
    // Not every platform reports a resized window as out of date, so the size is compared too.
    const std::pair wanted(window_.drawableSize(), vsync);
    if (!swapchain_ || swapchain_->outdated() || builtFor_ != wanted) {
        const vk::Extent2D extent = gpu::chooseExtent(device_.physical().getSurfaceCapabilitiesKHR(surface_),
                                                      vk::Extent2D(wanted.first.width, wanted.first.height));
        if (extent.width == 0 || extent.height == 0)
            return std::nullopt;
        device_.waitIdle();
        overlay_.attach(nullptr);
        swapchain_ = std::make_unique<gpu::Swapchain>(device_, surface_, formats_.surface, extent, vsync,
                                                      swapchain_.get());
        overlay_.attach(swapchain_.get());
        builtFor_ = wanted;
    }
    return Size{static_cast<int>(swapchain_->extent().width), static_cast<int>(swapchain_->extent().height)};
}

void Presenter::fillSlide(const vk::raii::CommandBuffer& commands, vk::Image slide) const {
    namespace access = gpu::access;
    // The stage is the one that waits on the acquire, which orders the change of layout after it.
    gpu::transition(commands, slide, {access::Stage::eTransfer, {}, access::Layout::eUndefined},
                    access::copyTarget);
    const gpu::Texture* picture = renderer_.picture();
    if (picture == nullptr || picture->shape().extent != swapchain_->extent()) {
        commands.clearColorImage(slide, access::copyTarget.layout, std::array{0.1F, 0.11F, 0.13F, 1.0F},
                                 vk::ImageSubresourceRange(vk::ImageAspectFlagBits::eColor, 0, 1, 0, 1));
        return;
    }
    // A copy moves the bytes as they are, where a blit to an sRGB swapchain would encode them again.
    const vk::ImageSubresourceLayers layers(vk::ImageAspectFlagBits::eColor, 0, 0, 1);
    commands.copyImage(picture->image(), access::copySource.layout, slide, access::copyTarget.layout,
                       vk::ImageCopy(layers, {}, layers, {}, vk::Extent3D(swapchain_->extent(), 1)));
}

bool Presenter::show(const Frame* frame, const std::shared_ptr<const ResidentStage>& resident,
                     const std::function<void()>& describeOverlay) {
    gpu::Commands& commands = renderer_.begin();
    if (frame) // Before acquiring: it can throw, and an acquired image has to be presented.
        renderer_.draw(*frame, resident);
    const vk::Semaphore acquired = *acquired_[renderer_.slotIndex()];
    const std::optional<std::uint32_t> index = swapchain_->acquire(acquired);
    if (!index) {
        commands.submit();
        return false;
    }
    const gpu::Swapchain::Slide& slide = swapchain_->slides()[*index];
    fillSlide(commands.buffer(), slide.image);
    overlay_.draw(commands.buffer(), *index, describeOverlay);

    const vk::SemaphoreSubmitInfo wait(acquired, 0, gpu::access::Stage::eTransfer);
    const vk::SemaphoreSubmitInfo signal(*slide.drawn, 0, gpu::access::Stage::eAllCommands);
    commands.submit(wait, signal);
    swapchain_->present(*index);
    return !swapchain_->outdated();
}

std::optional<Image> Presenter::capture() {
    if (renderer_.picture() == nullptr)
        return std::nullopt;
    ReadBack readBack;
    gpu::Commands commands(device_);
    readBack.record(device_, commands.begin(), *renderer_.picture());
    commands.submit();
    commands.wait();
    Image image;
    readBack.collect(image);
    return image;
}

} // namespace diorama
