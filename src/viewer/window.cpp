#include "viewer/window.hpp"

#include "base/diagnostic.hpp"
#include "base/text.hpp"

#include <SDL_vulkan.h>
#include <fmt/format.h>

#include <algorithm>

namespace diorama {

Window::Video::Video() {
    SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1"); // It would make a signal look like the close button.
    SDL_SetHint(SDL_HINT_VIDEO_ALLOW_SCREENSAVER, "1");
    SDL_SetHint(SDL_HINT_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR, "0");
    SDL_SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH,
                "1"); // People come back from their editor and drag at once.
    // With no display, SDL falls back on drivers that show nothing.
    if (SDL_Init(SDL_INIT_VIDEO) != 0 || isOneOf(SDL_GetCurrentVideoDriver(), "offscreen dummy evdev")) {
        SDL_Quit();
        throw MachineError("there is no display to open a window on; set DISPLAY, or draw to a file with "
                           "`diorama render FILE -o out.png`");
    }
}

Window::Window(const std::string& title, Size size, bool fullscreen) {
    const Uint32 flags = SDL_WINDOW_VULKAN | SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI |
                         (fullscreen ? SDL_WINDOW_FULLSCREEN_DESKTOP : 0);
    window_.reset(SDL_CreateWindow(title.c_str(), SDL_WINDOWPOS_UNDEFINED, SDL_WINDOWPOS_UNDEFINED,
                                   size.width, size.height, flags));
    if (!window_)
        throw MachineError(fmt::format(
            "cannot open a Vulkan window ({}); install your card's Vulkan driver, or mesa-vulkan-drivers",
            SDL_GetError()));
}

std::vector<const char*> Window::vulkanExtensions() const {
    unsigned count = 0;
    SDL_Vulkan_GetInstanceExtensions(handle(), &count, nullptr);
    std::vector<const char*> names(count);
    SDL_Vulkan_GetInstanceExtensions(handle(), &count, names.data());
    return names;
}

vk::raii::SurfaceKHR Window::createSurface(const gpu::Instance& instance) const {
    VkSurfaceKHR surface = VK_NULL_HANDLE;
    if (SDL_Vulkan_CreateSurface(handle(), *instance.handle(), &surface) == SDL_FALSE)
        throw MachineError(
            fmt::format("cannot draw in the window ({}); try `diorama render`", SDL_GetError()));
    return {instance.handle(), surface};
}

Size Window::drawableSize() const {
    Size size;
    SDL_Vulkan_GetDrawableSize(handle(), &size.width, &size.height);
    return size;
}

double Window::pixelsPerPoint() const {
    int points = 0;
    SDL_GetWindowSize(handle(), &points, nullptr);
    return points > 0 ? static_cast<double>(drawableSize().width) / points : 1;
}

double Window::textScale() const {
    // Wayland scales points itself. X11 leaves it to the program.
    float dpi = 0;
    if (isOnWayland() || SDL_GetDisplayDPI(SDL_GetWindowDisplayIndex(handle()), nullptr, nullptr, &dpi) != 0)
        return 1;
    return std::clamp(std::floor(dpi / 96.0 * 4) / 4, 1.0, 3.0);
}

int Window::refreshRate() const {
    SDL_DisplayMode mode{};
    SDL_GetCurrentDisplayMode(SDL_GetWindowDisplayIndex(handle()), &mode);
    return mode.refresh_rate > 0 ? mode.refresh_rate : 60;
}

bool Window::isShowing() const {
    return (SDL_GetWindowFlags(handle()) & (SDL_WINDOW_MINIMIZED | SDL_WINDOW_HIDDEN)) == 0 &&
           drawableSize().pixels() > 0;
}

void Window::toggleFullscreen() {
    SDL_SetWindowFullscreen(handle(), (SDL_GetWindowFlags(handle()) & SDL_WINDOW_FULLSCREEN) != 0
                                          ? 0
                                          : SDL_WINDOW_FULLSCREEN_DESKTOP);
}

bool Window::isOnWayland() {
    return std::string_view(SDL_GetCurrentVideoDriver()) == "wayland";
}

void Window::wake() {
    SDL_Event event{.type = SDL_USEREVENT};
    SDL_PushEvent(&event);
}

} // namespace diorama
