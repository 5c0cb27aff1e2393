// The probe in the real window.

#include "support/live_window.hpp"

#include <doctest/doctest.h>

namespace diorama::test {
namespace {

constexpr Pixel finiteInk{115, 204, 255, 255, 30};
constexpr Pixel alarmInk{255, 102, 230, 255, 30};
const Words probedShader{"a.frag", "--no-ui", "--size", "640x480", "--ui-scale", "1"};

/// The value comes from another file, so that the source which is shown never changes.
void writeLevel(const Sandbox& box, const std::string& level) {
    box.write("level.glsl", "#define LEVEL " + level);
    box.write("a.frag", "#include \"level.glsl\"\nvoid main() {\nfloat v = LEVEL;\ngl_FragColor = vec4(0, 1, "
                        "0, 1) + max(v - 9.0, 0.0);\n}");
}

/// Where the first value is written, or -1.
glm::ivec2 firstValueIn(const Picture& picture) {
    for (int y = 310; y < picture.size.height; ++y)
        for (int x = 0; x < picture.size.width; ++x)
            if (picture.at(x, y) == finiteInk)
                return {x, y};
    return glm::ivec2(-1);
}

/// Returns what shows once the source view has settled.
Picture pin(const LiveWindow& window) {
    REQUIRE(window.showsAtCentre(green));
    window.xdotool("mousemove 100 50 key p");
    window.click(100, 50);
    Picture last;
    REQUIRE(window.shows([&](const Picture& picture) {
        return std::exchange(last, picture).data == picture.data && firstValueIn(picture).x >= 0;
    }));
    return last;
}

} // namespace

TEST_CASE("a pinned pixel shows its new values when the file is saved") {
    const Sandbox other;
    writeLevel(other, "0.75");
    LiveWindow fresh(other, probedShader);
    const Picture expected = pin(fresh);
    fresh.close();

    const Sandbox box;
    writeLevel(box, "0.25");
    LiveWindow window(box, probedShader);
    CHECK(pin(window).data != expected.data);
    writeLevel(box, "0.75");
    CHECK(window.shows(expected));
    CHECK(expected.count(alarmInk) == 0);
    writeLevel(box, "1.0 / (gl_FragCoord.x - 100.5)");
    CHECK(window.shows([](const Picture& picture) { return picture.count(alarmInk) > 20; }));
    window.xdotool("key n");
    CHECK(window.shows([](const Picture& picture) {
        return picture.at(100, 280) == Pixel{255, 0, 255} && picture.at(99, 280) == green;
    }));
    window.close();
}

TEST_CASE("a click on a value shows it over the whole picture, until the probe is left") {
    const Sandbox box;
    writeLevel(box, "0.25");
    LiveWindow window(box, probedShader);
    const glm::ivec2 value = firstValueIn(pin(window));
    window.click(value.x, value.y + 2);
    CHECK(window.showsAtCentre({64, 64, 64}));
    window.xdotool("key Escape");
    CHECK(window.shows([](const Picture& picture) { return picture.count(green) == 640 * 480; }));
    window.close();
}

} // namespace diorama::test
