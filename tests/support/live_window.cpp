#include "support/live_window.hpp"

#include "base/pending_file.hpp"
#include "base/text.hpp"
#include "export/encode.hpp"

namespace diorama::test {
namespace {

Words launcherFor(const std::string& display, Words environment) {
    environment.insert(environment.begin(), {"env", "DISPLAY=" + display});
    return environment;
}

} // namespace

Picture rendered(const Sandbox& box, Words arguments) {
    arguments.insert(arguments.begin(), {"render", "-o", "rendered.png"});
    const Outcome outcome = runDiorama(box, arguments);
    REQUIRE_MESSAGE(outcome.status == 0, outcome.err);
    return readPicture(box / "rendered.png");
}

VirtualDisplay::VirtualDisplay(const std::string& keyboard)
    : server_({"Xvfb", "-displayfd", "1", "-screen", "0", "1300x740x24", "-nolisten", "tcp", "-noreset"},
              fs::temp_directory_path()) {
    REQUIRE_MESSAGE(eventually([&] { return contains(server_.out(), "\n"); }), server_.err());
    name_ = ':' + std::string(trimmed(server_.out()));
    if (!keyboard.empty())
        REQUIRE(run({}, {"setxkbmap", "-display", name_, keyboard}).status == 0);
}

LiveWindow::LiveWindow(const Sandbox& sandbox, const Words& arguments, const Setting& setting)
    : sandbox_(sandbox), display_(setting.keyboard),
      process_(dioramaCommand(arguments, launcherFor(display_.name(), setting.environment)), sandbox.path()),
      window_(display_.name()) {
    REQUIRE_MESSAGE(eventually([&] { return window_.find(process_.id()); }), process_.err());
    xdotool("windowmove --sync %1 0 0 mousemove 1299 739 windowfocus --sync %1");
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
    return shows([&](const Picture& now) {
        return now.centre() == color && (now.at(2, 2) == errorBanner) == withError;
    });
}

bool LiveWindow::says(std::string_view text) const {
    return eventually([&] { return contains(process_.err(), text); });
}

void LiveWindow::xdotool(std::string_view words) const {
    Words command{"env", "DISPLAY=" + display_.name(), "xdotool"};
    for (const std::string_view word : split(words, ' '))
        command.emplace_back(word == "%1" ? std::to_string(window_.id()) : word);
    const Outcome outcome = run(sandbox_, command);
    REQUIRE_MESSAGE(outcome.status == 0, outcome.err);
}

void LiveWindow::type(int x, int y, std::string_view number) const {
    xdotool(fmt::format("mousemove {} {} keydown ctrl click 1", x,
                        y)); // Unlike a double click, it needs no timing.
    // Text that is selected has ImGui's blue behind it.
    REQUIRE(shows([&](const Picture& now) {
        for (int at = std::max(x - 90, 0); at < x; ++at)
            if (const Pixel pixel = now.at(at, y); pixel.b > pixel.r + 50)
                return true;
        return false;
    }));
    xdotool(fmt::format("keyup ctrl type -- {}", number));
    xdotool("key Return mousemove 1299 739");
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
