// The SDL window.
#pragma once

#include "base/math.hpp"
#include "gpu/instance.hpp"

#include <SDL.h>

namespace diorama {

class Window {
public:
    /// Throws MachineError if there is no display.
    Window(const std::string& title, Size size, bool fullscreen);

    SDL_Window* handle() const { return window_.get(); }

    std::vector<const char*> vulkanExtensions() const;
    vk::raii::SurfaceKHR createSurface(const gpu::Instance& instance) const;

    /// In pixels, which on a high-DPI display are more than the points that SDL's events count.
    Size drawableSize() const;
    double pixelsPerPoint() const;

    /// How much larger than at 96 DPI text should be, in points.
    double textScale() const;

    int refreshRate() const;
    bool isShowing() const;
    void toggleFullscreen();

    static bool isOnWayland();

    /// Ends a wait for events. Safe from any thread.
    static void wake();

private:
    struct Video {
        Video();
        Video(const Video&) = delete;
        Video& operator=(const Video&) = delete;
        ~Video() { SDL_Quit(); }
    };

    Video video_;
    std::unique_ptr<SDL_Window, decltype(&SDL_DestroyWindow)> window_{nullptr, SDL_DestroyWindow};
};

} // namespace diorama
