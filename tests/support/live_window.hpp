// The real window, on an X server of the test's own.
#pragma once

#include "support/drawing.hpp"
#include "support/process.hpp"
#include "support/x_window.hpp"

namespace diorama::test {

inline constexpr Pixel errorBanner{107, 18, 18};
inline constexpr Pixel warningBanner{84, 64, 10};
inline constexpr Pixel panelColor{18, 20, 26};

/// What `diorama render` draws with these arguments.
Picture rendered(const Sandbox& box, Words arguments);

/// An X server with no screen.
class VirtualDisplay {
public:
    /// `keyboard` is a layout's name, for setxkbmap.
    explicit VirtualDisplay(const std::string& keyboard = "");

    /// As in DISPLAY.
    const std::string& name() const { return name_; }

private:
    Process server_;
    std::string name_;
};

class LiveWindow {
public:
    struct Setting {
        Words environment; ///< As in NAME=VALUE.
        std::string keyboard;
    };

    /// Returns once the window is showing and has the keyboard.
    LiveWindow(const Sandbox& sandbox, const Words& arguments, const Setting& setting = {});

    Process& process() { return process_; }

    Picture picture() const { return {window_.capture()}; }

    /// Each waits for its condition, and returns whether that came.
    [[nodiscard]] bool shows(const std::function<bool(const Picture&)>& condition) const;
    [[nodiscard]] bool shows(const Picture& expected) const;
    [[nodiscard]] bool showsAtCentre(const Pixel& color, bool withError = false) const;
    [[nodiscard]] bool says(std::string_view text) const;

    /// "%1" in `words` stands for this window.
    void xdotool(std::string_view words) const;

    void click(int x, int y) const { xdotool(fmt::format("mousemove {} {} click 1", x, y)); }

    /// Ctrl+clicks a number in the panel, and types another.
    void type(int x, int y, std::string_view number) const;

    /// As its close button does.
    void askToClose() const { window_.askToClose(); }

    void drop(const fs::path& file) const { window_.drop(file); }

    /// How many times its threads have been woken or interrupted.
    long contextSwitches() const;

    /// Presses Q. Validation, and any sanitizer, must have had nothing to say.
    void close(int expectedStatus = 0);

    /// On the same display, to its end.
    Outcome runAnother(const Words& arguments) const {
        return runDiorama(sandbox_, arguments, {"env", "DISPLAY=" + display_.name()});
    }

private:
    const Sandbox& sandbox_;
    VirtualDisplay display_;
    Process process_;
    XWindow window_;
};

} // namespace diorama::test
