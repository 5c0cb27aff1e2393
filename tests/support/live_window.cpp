#include "support/live_window.hpp"

#include "base/pending_file.hpp"
#include "base/text.hpp"
#include "export/encode.hpp"

namespace diorama::test {
namespace {

std::string displayOf(const Process& server) {
    REQUIRE_MESSAGE(eventually([&] { return contains(server.out(), "\n"); }), server.err());
    return ':' + std::string(trimmed(server.out()));
}

} // namespace

LiveWindow::LiveWindow(const Sandbox& sandbox, const Words& arguments)
    : sandbox_(sandbox),
      server_({"Xvfb", "-displayfd", "1", "-screen", "0", "1000x700x24", "-nolisten", "tcp", "-noreset"},
              sandbox.path()),
      display_(displayOf(server_)),
      process_(dioramaCommand(arguments, {"env", "DISPLAY=" + display_}), sandbox.path()), window_(display_) {
    REQUIRE_MESSAGE(eventually([&] { return window_.find(process_.id()); }), process_.err());
    xdotool("windowmove --sync %1 0 0 mousemove 999 699 windowfocus --sync %1");
}

bool LiveWindow::shows(const std::function<bool(const Picture&)>& condition) const {
    const bool came = eventually([&] {
        const Picture now = picture();
        return !now.data.empty() && condition(now);
    });
    if (!came) {
        const fs::path shot = fs::temp_directory_path() / "diorama-failed-window.png";
        writeFile(shot, encodePng(picture()));
        MESSAGE("the window is in ", shot.string(), "; it said: ", process_.err());
    }
    return came;
}

bool LiveWindow::shows(const Picture& expected) const {
    return shows([&](const Picture& now) { return now.size == expected.size && now.data == expected.data; });
}

bool LiveWindow::showsAtCentre(const Pixel& color, bool withError) const {
    constexpr Pixel errorBanner{107, 18, 18};
    return shows([&](const Picture& now) {
        return now.centre() == color && (now.at(2, 2) == errorBanner) == withError;
    });
}

bool LiveWindow::says(std::string_view text) const {
    return eventually([&] { return contains(process_.err(), text); });
}

void LiveWindow::xdotool(std::string_view words) const {
    Words command{"env", "DISPLAY=" + display_, "xdotool"};
    for (const std::string_view word : split(words, ' '))
        command.emplace_back(word == "%1" ? std::to_string(window_.id()) : word);
    const Outcome outcome = run(sandbox_, command);
    REQUIRE_MESSAGE(outcome.status == 0, outcome.err);
}

long LiveWindow::contextSwitches() const {
    long total = 0;
    for (const fs::directory_entry& thread :
         fs::directory_iterator(fmt::format("/proc/{}/task", process_.id()))) {
        const std::string status = readFile(thread.path() / "status");
        for (const std::string_view line : split(status, '\n'))
            if (contains(line, "ctxt_switches:"))
                total += static_cast<long>(parseNumber(line.substr(line.find(':') + 1)).value_or(0));
    }
    return total;
}

void LiveWindow::close(int expectedStatus) {
    xdotool("windowfocus --sync %1 key q");
    const Outcome outcome = process_.wait();
    CHECK_MESSAGE(outcome.status == expectedStatus, outcome.err);
}

} // namespace diorama::test
