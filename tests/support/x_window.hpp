// Another program's window on an X server, seen and poked from outside. The benchmark uses it too.
#pragma once

#include "assets/image.hpp"

namespace diorama::test {

class XWindow {
public:
    /// `display` is as in DISPLAY.
    explicit XWindow(const std::string& display);
    XWindow(const XWindow&) = delete;
    XWindow& operator=(const XWindow&) = delete;
    ~XWindow();

    /// Looks for a window that is showing and belongs to this process. False if there is none yet.
    bool find(int process);

    unsigned long id() const { return id_; }

    /// Empty if it cannot be seen. With an area, only that much of its top left corner.
    Image capture(Size area = {}) const;

    /// As a window manager does for the close button.
    void askToClose() const;

    /// Drags a file onto it, as a file manager does.
    void drop(const fs::path& file) const;

private:
    void* display_; ///< Xlib's names clash with others, so its header stays in the .cpp.
    unsigned long id_ = 0;
};

} // namespace diorama::test
