// The real window, on an X server of the test's own.
#pragma once

#include "support/drawing.hpp"
#include "support/process.hpp"
#include "support/x_window.hpp"

namespace diorama::test {

class LiveWindow {
public:
    /// Returns once the window is showing and has the keyboard.
    LiveWindow(const Sandbox& sandbox, const Words& arguments);

    Picture picture() const { return {window_.capture()}; }

    /// Each waits for its condition, and returns whether that came.
    [[nodiscard]] bool shows(const std::function<bool(const Picture&)>& condition) const;
    [[nodiscard]] bool shows(const Picture& expected) const;
    [[nodiscard]] bool showsAtCentre(const Pixel& color, bool withError = false) const;
    [[nodiscard]] bool says(std::string_view text) const;

    /// "%1" in `words` stands for this window.
    void xdotool(std::string_view words) const;

    void drop(const fs::path& file) const { window_.drop(file); }

    /// How many times its threads have been woken or interrupted.
    long contextSwitches() const;

    /// Presses Q. Validation, and any sanitizer, must have had nothing to say.
    void close(int expectedStatus = 0);

    /// On the same display, to its end.
    Outcome runAnother(const Words& arguments) const {
        return runDiorama(sandbox_, arguments, {"env", "DISPLAY=" + display_});
    }

private:
    const Sandbox& sandbox_;
    Process server_;
    std::string display_;
    Process process_;
    XWindow window_;
};

} // namespace diorama::test
