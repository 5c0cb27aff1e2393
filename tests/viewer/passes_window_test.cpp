// Passes and state in the real window.
#include "support/live_window.hpp"

namespace diorama::test {
namespace {

/// The picture's red is the number of frames since the start, and its green is `green`.
struct CountingProject : Sandbox {
    CountingProject() {
        write("count.frag", "uniform sampler2D count; void main() { gl_FragColor = texture2D(count, "
                            "vec2(0.5)) + vec4(1, 0, 0, 0); }");
        writeShown(0);
        write("s.json",
              R"({"passes": [{"name": "count", "fragment": "count.frag"}, {"fragment": "show.frag"}]})");
    }

    void writeShown(int green) const {
        write("show.frag", fmt::format("uniform sampler2D count; void main() {{ gl_FragColor = "
                                       "vec4(texture2D(count, vec2(0.5)).r, {}, 0, 0) / 255.0; }}",
                                       green));
    }
};

Pixel counted(int frames, int green = 0) {
    return {frames, green, 0, 255, 0};
}

} // namespace

TEST_CASE("the window's frame n is render's, forwards and back, and Home and a resize restart it") {
    const CountingProject box;
    LiveWindow window(box, {"s.json", "--no-ui", "--size", "200x100", "--paused", "--time", "1"});
    CHECK(window.shows(rendered(box, {"s.json", "--size", "200x100", "--time", "1"})));
    CHECK(window.showsAtCentre(counted(61)));
    window.xdotool("key Right Right");
    CHECK(window.showsAtCentre(counted(63)));
    window.xdotool("key Left");
    CHECK(window.showsAtCentre(counted(62)));
    window.xdotool("key Home");
    CHECK(window.showsAtCentre(counted(1)));
    window.xdotool("key Right");
    CHECK(window.showsAtCentre(counted(2)));
    window.xdotool("windowsize %1 220 100");
    CHECK(window.showsAtCentre(counted(1)));
    window.close();
}

TEST_CASE("a reload keeps the state, unless a format changes") {
    const CountingProject box;
    LiveWindow window(box, {"s.json", "--no-ui", "--size", "200x100", "--paused", "--time", "0.5"});
    REQUIRE(window.showsAtCentre(counted(31)));
    box.writeShown(99);
    CHECK(window.showsAtCentre(counted(31, 99)));
    // Only the paused frame is drawn by the new shader. A replay would give 5 for each of the 31.
    box.write("count.frag", replaced(box.read("count.frag"), "vec4(1,", "vec4(5,"));
    CHECK(window.showsAtCentre(counted(35, 99)));
    box.write("s.json", replaced(box.read("s.json"), R"("name")", R"("format": "r32f", "name")"));
    CHECK(window.showsAtCentre(counted(5, 99)));
    window.close();
}

TEST_CASE("saving one pass's shader compiles only that shader") {
    const CountingProject box;
    Loader loader;
    REQUIRE(loader.load({box / "s.json"}).stage);
    const std::size_t before = loader.compileCount();
    box.writeShown(123);
    REQUIRE(loader.load({box / "s.json"}).stage);
    CHECK(loader.compileCount() == before + 1);
}

TEST_CASE("a long run-up can be interrupted") {
    const CountingProject box;
    LiveWindow window(box, {"s.json", "--no-ui", "--size", "200x100", "--time", "100000"});
    REQUIRE(window.shows(
        [](const Picture& picture) { return picture.at(100, 70) == panelColor; })); // Its progress.
    window.xdotool("key space Home");
    CHECK(window.showsAtCentre(counted(1)));
    window.close();
}

TEST_CASE("the panel has a thumbnail of each image, and a click on one shows it") {
    const Sandbox box;
    box.write("a.frag", "void main() { gl_FragColor = vec4(0, 1, 0, 1); }");
    box.write("b.frag", "uniform sampler2D s; void main() { gl_FragColor = texture2D(s, vec2(0.5)).grba; }");
    box.write("s.json", R"({"passes": [{"fragment": "a.frag"}, {"fragment": "b.frag"}]})");
    LiveWindow window(box, {"s.json", "--size", "800x700", "--ui-scale", "1"});
    constexpr int column = 530;
    int row = 0;
    REQUIRE(window.shows([&](const Picture& picture) {
        for (row = 0; row < 699 && picture.at(column, row) != green;)
            ++row;
        return row < 600 && picture.at(100, 100) == red && picture.at(column, row + 80) == red;
    }));
    window.click(column, row + 10);
    CHECK(window.shows([](const Picture& picture) { return picture.at(100, 100) == green; }));
    window.close();
}

} // namespace diorama::test
