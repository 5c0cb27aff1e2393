// The window under Weston with no screen.
#include "base/text.hpp"
#include "support/live_window.hpp"

#include <csignal>

namespace diorama::test {
namespace {

/// Its kiosk shell gives the newest window the whole screen, and the others nothing.
/// It draws into Xvfb, because its own headless back end has no seat, and SDL 2.26 crashes without one.
class Compositor {
public:
    explicit Compositor(int scale)
        : scale_(scale), environment_{"env", "XDG_RUNTIME_DIR=" + folder_.path().string(),
                                      "WAYLAND_DISPLAY=test", "SDL_VIDEODRIVER=wayland"},
          weston_({"env", environment_[1], "DISPLAY=" + display_.name(), "weston", "--backend=x11-backend.so",
                   "--shell=kiosk-shell.so", "--use-pixman", "--debug", "--no-config", "--socket=test",
                   "--width=640", "--height=360", fmt::format("--scale={}", scale)},
                  folder_.path()) {
        REQUIRE_MESSAGE(eventually([&] { return fs::exists(folder_ / "test"); }), weston_.err());
    }

    Process open(const Sandbox& box, const Words& arguments) const {
        return {dioramaCommand(arguments, environment_), box.path()};
    }

    [[nodiscard]] bool shows(const std::function<bool(const Picture&)>& condition) const {
        return eventually([&] {
            const Sandbox shots;
            // Screenshots have the pointer in them, so it is put where the panel is.
            run(shots, {"env", "DISPLAY=" + display_.name(), "xdotool", "mousemove",
                        std::to_string(600 * scale_), std::to_string(300 * scale_)});
            Words command = environment_;
            command.emplace_back("weston-screenshooter");
            return run(shots, command).status == 0 && condition(readPicture(shots / shots.list().at(0)));
        });
    }

private:
    int scale_;
    VirtualDisplay display_;
    Sandbox folder_;
    Words environment_;
    Process weston_;
};

void terminate(Process& process) {
    kill(process.id(), SIGTERM);
    const Outcome outcome = process.wait();
    CHECK_MESSAGE(outcome.status == 0, outcome.err);
}

} // namespace

TEST_CASE("on Wayland the picture has the display's own pixels, at scale 1 and 2") {
    const Sandbox box;
    box.write("a.frag",
              "void mainImage(out vec4 c, vec2 p) { c = vec4(p / iResolution.xy, mod(p.x + p.y, 2.0), 1); }");
    for (const int scale : {1, 2}) {
        INFO(scale);
        const Compositor compositor(scale);
        Process window = compositor.open(box, {"a.frag", "--ui-scale", "0.8"});
        const Picture expected =
            rendered(box, {"a.frag", "--size", fmt::format("{}x{}", 400 * scale, 360 * scale)});
        CHECK_MESSAGE(compositor.shows([&](const Picture& p) {
            return p.cropped(expected.size).data == expected.data &&
                   p.at(400 * scale + 1, 359 * scale) == panelColor;
        }),
                      window.err());
        terminate(window);
    }
}

TEST_CASE("on Wayland a covered window goes on reloading, reporting and answering") {
    const Sandbox box;
    const auto shader = [](const char* color) {
        return fmt::format("void mainImage(out vec4 c, vec2 p) {{ c = vec4({}, 1.0 + iTime); }}", color);
    };
    box.write("a.frag", shader("0, 0, 1"));
    box.write("cover.frag", shader("1, 0, 0"));
    const Compositor compositor(1);
    Process window = compositor.open(box, {"a.frag", "--no-ui"});
    REQUIRE(compositor.shows([](const Picture& p) { return p.centre() == blue; }));
    for (const bool endsCovered : {false, true}) {
        Process cover = compositor.open(box, {"cover.frag", "--no-ui", "--fullscreen"});
        REQUIRE(compositor.shows([](const Picture& p) { return p.centre() == red; }));
        const std::size_t said = window.err().size();
        box.write("a.frag", "oops");
        CHECK(eventually([&] { return contains(window.err().substr(said), "a.frag:1"); }));
        box.write("a.frag", shader("0, 1, 0"));
        CHECK(eventually([&] { return contains(window.err().substr(said), "the errors are fixed"); }));
        if (endsCovered)
            terminate(window);
        terminate(cover);
        if (!endsCovered)
            CHECK(compositor.shows([](const Picture& p) { return p.centre() == green; }));
    }
}

} // namespace diorama::test
