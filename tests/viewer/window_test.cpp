#include "base/text.hpp"
#include "support/live_window.hpp"
#include "viewer/panel/panel.hpp"
#include "workspace/orbit.hpp"

namespace diorama::test {
namespace {

const std::string normalsCube = R"({
  // A comment that must survive.
  "window": {"size": [400, 400], "samples": 1}, "background": "#000", "projection": {"type": "orthographic", "height": 4},
  "camera": {"position": [0, 0, 5]},
  "objects": [{"model": "cube", "material": {"shading": "normals"}}]
})";

constexpr Pixel front{128, 128, 255};
constexpr Pixel leftSide{0, 128, 128};

auto covering(double left, double right, double top, double bottom) {
    return [=](const Picture& picture) { return picture.extent() == Close{{left, right, top, bottom}, 1}; };
}

} // namespace

TEST_CASE("the window gives the pixels that render gives, also after a resize and after being hidden") {
    const Sandbox box;
    const std::string scene = repository() / "scenes/showcase.json";
    LiveWindow window(box, {scene, "--no-ui", "--paused", "--time", "1.5", "--size", "320x200"});
    CHECK(window.shows(rendered(box, {scene, "--time", "1.5", "--size", "320x200"})));
    const Picture tall = rendered(box, {scene, "--time", "1.5", "--size", "201x333"});
    window.xdotool("windowsize %1 1 1 windowsize %1 700 50 windowsize %1 201 333");
    CHECK(window.shows(tall));
    window.xdotool("windowunmap --sync %1 windowmap --sync %1 windowfocus --sync %1");
    CHECK(window.shows(tall));
    window.xdotool("key s");
    REQUIRE(window.says("wrote diorama-001.png"));
    CHECK(readPicture(box / "diorama-001.png").data == tall.data);
    window.close();
}

TEST_CASE("with no file the cube spins, and --duration closes the window") {
    const Sandbox box;
    LiveWindow window(box, {"--no-ui", "--size", "200x200"});
    REQUIRE(window.shows([](const Picture& p) { return p.at(0, 0) == Pixel{0x1b, 0x1e, 0x24}; }));
    const Picture earlier = window.picture();
    CHECK(window.shows([&](const Picture& p) { return p.data != earlier.data; }));
    CHECK(window.runAnother({"--duration", "0.1"}).status == 0);
    window.close();
}

TEST_CASE("keys step, restart and pause time, which survives a reload") {
    const Sandbox box;
    const std::string shader =
        "uniform int frame; void main() { gl_FragColor = vec4(float(frame) / 255.0, 0, 1, 1); }";
    box.write("a.frag", shader);
    LiveWindow window(box, {"a.frag", "--no-ui", "--paused", "--time", "1", "--size", "100x100"});
    REQUIRE(window.showsAtCentre({60, 0, 255, 255, 0}));
    window.xdotool("key Right Right Right Left");
    CHECK(window.showsAtCentre({62, 0, 255, 255, 0}));
    box.write("a.frag", replaced(shader, "0, 1, 1", "1, 0, 1"));
    CHECK(window.showsAtCentre({62, 255, 0, 255, 0}));
    window.xdotool("key Home");
    CHECK(window.showsAtCentre({0, 255, 0, 255, 0}));
    window.xdotool("key space");
    CHECK(window.shows([](const Picture& p) { return p.centre().r > 20; }));
    window.close();
}

TEST_CASE("the mouse orbits, pans and zooms; the camera survives edits to anything else, and can be saved") {
    const Sandbox box;
    box.write("s.json", normalsCube);
    LiveWindow window(box, {"s.json", "--no-ui"});
    REQUIRE(window.showsAtCentre(front));
    window.xdotool("mousemove 100 200 mousedown 3 mousemove 160 230 mouseup 3");
    CHECK(window.shows(covering(210, 309, 180, 279)));
    window.xdotool("key r click 4");
    CHECK(window.shows(covering(143, 256, 143, 256)));
    window.xdotool("key f");
    CHECK(window.shows(covering(18, 381, 18, 381)));
    window.xdotool("key r mousemove 100 200 mousedown 1 mousemove 250 200 mouseup 1"); // A quarter turn.
    CHECK(window.showsAtCentre(leftSide));

    const std::string recoloured = replaced(normalsCube, "#000", "#00f");
    box.write("s.json", recoloured);
    CHECK(window.shows([](const Picture& p) { return p.at(0, 0) == blue && p.centre() == leftSide; }));
    window.xdotool("key ctrl+s");
    REQUIRE(window.says("saved s.json"));
    CHECK(box.read("s.json") ==
          replaced(recoloured, R"("position": [0, 0, 5])", R"("target": [0, 0, 0], "position": [-5, 0, 0])"));

    window.xdotool("mousedown 1 mousemove 100 200 mouseup 1");
    CHECK(window.showsAtCentre(front));
    box.write("s.json", "{");
    REQUIRE(window.showsAtCentre(front, true));
    window.xdotool("key ctrl+s");
    CHECK(window.says("the file has changed"));
    CHECK(box.read("s.json") == "{");
    box.write("s.json", replaced(normalsCube, "[0, 0, 5]", "[5, 0, 0]"));
    CHECK(window.showsAtCentre({255, 128, 128}));
    window.close();
}

TEST_CASE("keys toggle wireframe, guides, help and the panel; a dropped file opens") {
    const Sandbox box;
    box.write("s.json", normalsCube);
    LiveWindow window(box, {"s.json", "--no-ui"});
    const Picture plain = rendered(box, {"s.json"});
    const std::map<std::string, std::function<bool(const Picture&)>> toggles{
        {"w", [](const Picture& p) { return p.at(220, 180) == black && p.count(front) > 300; }},
        {"g", [](const Picture& p) { return p.count({255, 64, 64}) > 100; }},
        {"h", [](const Picture& p) { return p.centre() != front; }},
        {"Tab", [](const Picture& p) { return p.at(398, 2) != black; }}};
    for (const auto& [key, changed] : toggles) {
        REQUIRE(window.shows(plain));
        window.xdotool("key " + key);
        CHECK(window.shows(changed));
        window.xdotool("key " + key);
    }
    window.drop(box.write("dropped shader.frag", "void main() { gl_FragColor = vec4(1, 1, 0, 1); }"));
    CHECK(window.showsAtCentre(yellow));
    window.close();
}

TEST_CASE("the panel's slider drives a uniform and is saved, and its timeline scrubs") {
    const Sandbox box;
    box.write("a.frag", "uniform float level; // [0, 0.6]\nuniform float time;\nvoid main() { gl_FragColor = "
                        "vec4(level, time / 60.0, 1, 1); }");
    const std::string scene =
        R"({"objects": [{"model": "screen", "material": {"fragment": "a.frag", "uniforms": {"level": 0 /* dim */}}}]})";
    box.write("s.json", scene);
    LiveWindow window(box, {"s.json", "--paused", "--size", "800x500", "--ui-scale", "1"});
    REQUIRE(window.shows([](const Picture& p) { return p.centre() == blue && p.at(798, 2) != blue; }));
    // ImGui wants to see the pointer arrive, and then the button go down, each in a frame of its own.
    const auto dragToEnd = [&](int x, int y, int endX, const Pixel& result) {
        const Pixel resting = window.picture().at(x, y - 7);
        window.xdotool(fmt::format("mousemove {} {}", x, y));
        REQUIRE(window.shows([&](const Picture& p) { return p.at(x, y - 7) != resting; }));
        const Pixel before = window.picture().centre();
        window.xdotool("mousedown 1");
        REQUIRE(window.shows([&](const Picture& p) { return p.centre() != before; }));
        window.xdotool(fmt::format("mousemove {} {}", endX, y));
        CHECK(window.showsAtCentre(result));
        window.xdotool("mouseup 1");
    };
    dragToEnd(640, 115, 790, {153, 0, 255});
    window.xdotool("key ctrl+s");
    REQUIRE(window.says("saved s.json"));
    CHECK(box.read("s.json") == replaced(scene, "0 /*", "0.6 /*"));
    dragToEnd(600, 482, 799, {153, 255, 255});
    window.close();
}

TEST_CASE("a shader sees the mouse from the bottom left") {
    const Sandbox box;
    box.write("a.frag",
              "void mainImage(out vec4 c, vec2 p) { c = vec4(iMouse.xy / 255., iMouse.z > 0., 1); }");
    LiveWindow window(box, {"a.frag", "--no-ui", "--size", "200x200"});
    REQUIRE(window.showsAtCentre(black));
    window.xdotool("mousemove 30 50 mousedown 1");
    CHECK(window.showsAtCentre({30, 150, 255}));
    window.xdotool("mouseup 1");
    CHECK(window.showsAtCentre({30, 150, 0}));
    window.close();
}

TEST_CASE("a still, a paused and a hidden window all go to sleep") {
    const Sandbox box;
    box.write("s.json", normalsCube);
    for (const auto& [arguments, command] :
         {std::pair(Words{"s.json"}, "key r"), std::pair(Words{"--size", "99x99"}, "key space"),
          std::pair(Words{"--size", "99x99"}, "windowunmap --sync %1")}) {
        LiveWindow window(box, arguments);
        REQUIRE(window.shows([](const Picture& p) { return p.centre() != black; }));
        window.xdotool(command);
        // No thread runs at all, for as many looks in a row as would span a dozen frames or more.
        long last = 0;
        int quietLooks = 0;
        CHECK(eventually([&] {
            const long now = window.contextSwitches();
            quietLooks = std::exchange(last, now) == now ? quietLooks + 1 : 0;
            return quietLooks > 100;
        }));
        window.xdotool("windowmap --sync %1 windowfocus --sync %1");
        window.close();
    }
}

TEST_CASE("orbiting stops short of the pole, and a range is read from its comment") {
    const Viewpoint over = orbitBy({{0, 0, 2}}, {0, 10});
    CHECK(numbersOf(over.position) == Close{{0, 2, 0}, 0.01});
    CHECK(over.position.z > 0);
    CHECK(rangeInComment("uniform float a[2]; // gain [-1, 2.5]") == Vec2(-1, 2.5));
    CHECK(!rangeInComment("uniform float a[2];"));
    CHECK(!rangeInComment("uniform float a; // [3, 1]"));
}

} // namespace diorama::test
