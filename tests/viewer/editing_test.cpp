// The panel, as a user works it. Places are those of an 800x700 window, whose panel starts at x = 500.
#include "base/text.hpp"
#include "support/live_window.hpp"
#include "workspace/camera_edits.hpp"

#include <nlohmann/json.hpp>

#include <csignal>

namespace diorama::test {
namespace {

const Words withPanel{"s.json", "--size", "800x700", "--ui-scale", "1"};

auto showsAt(int x, int y, const Pixel& color) {
    return [=](const Picture& picture) { return picture.at(x, y) == color; };
}

/// A picture that is all one colour, which is the panel's first widget.
struct TintedProject : Sandbox {
    std::string scene;

    explicit TintedProject(std::string_view tint)
        : scene(fmt::format(
              R"({{"objects": [{{"model": "screen", "material": {{"fragment": "a.frag", "uniforms": {{"tint": {}}}}}}}]}})",
              tint)) {
        write("a.frag", "uniform vec3 tint; void main() { gl_FragColor = vec4(tint / 4.0, 1); }");
        write("s.json", scene);
    }
};

/// The file after the view from `position` has been saved into it at this time.
std::string withViewSaved(const std::string& scene, const Vec3& position, double time) {
    const Sandbox box;
    const auto stage = box.load(scene);
    return applyEdits(stage->scene.file, editsForView({position}, stage, {time, {64, 64}}).edits)->text();
}

} // namespace

TEST_CASE("the picture lies beside the panel and above the timeline, and a small window starts folded") {
    const Sandbox box;
    box.write("a.frag", "void mainImage(out vec4 c, vec2 p) { c = vec4(p / iResolution.xy, iMouse.y / 255.0, "
                        "1.0 + iTime); }");
    const auto fills = [&](const char* size) {
        return [expected = rendered(box, {"a.frag", "--size", size})](const Picture& p) {
            // The top right corner is left out, for the button of a folded panel.
            const Size area{expected.size.width - 50, expected.size.height};
            return p.cropped(area).data == expected.cropped(area).data &&
                   p.at(2, area.height + 1) == panelColor;
        };
    };
    LiveWindow window(box, {"a.frag", "--size", "400x300", "--ui-scale", "1"});
    CHECK(window.shows(fills("400x262")));
    window.xdotool("windowsize %1 800 300");
    CHECK(window.shows(fills("500x262")));
    window.xdotool("key s");
    REQUIRE(window.says("wrote diorama-001.png"));
    CHECK(readPicture(box / "diorama-001.png").size == Size{500, 262});
    window.click(520, 18);
    CHECK(window.shows(fills("800x262")));
    window.click(100, 162);
    CHECK(window.shows([](const Picture& p) { return p.at(9, 9).b == 100; }));
    window.close();
}

TEST_CASE("Esc closes the colour picker and keeps its value, and quitting then asks") {
    const TintedProject project(R"("#ff0000")");
    LiveWindow window(project, withPanel);
    REQUIRE(window.shows(showsAt(9, 9, {64, 0, 0})));
    const auto showsPicker = [](const Picture& p) { return p.at(600, 140).r > 150; };
    window.click(679, 116);
    REQUIRE(window.shows(showsPicker));
    window.xdotool("mousemove 600 200 mousedown 1");
    REQUIRE(window.shows([](const Picture& p) { return p.at(9, 9).g > 0; }));
    window.xdotool("mousemove 300 0"); // To its white corner.
    REQUIRE(window.shows(showsAt(9, 9, {64, 64, 64})));
    window.xdotool("mouseup 1 key Escape");
    REQUIRE(window.shows(std::not_fn(showsPicker)));

    const auto asks = [](const Picture& p) { return p.at(400, 325) == panelColor; };
    window.xdotool("key Escape");
    REQUIRE(window.shows(asks));
    CHECK(window.says("1 tuned value is not saved"));
    window.xdotool("key Escape");
    REQUIRE(window.shows(std::not_fn(asks)));
    window.askToClose();
    REQUIRE(window.shows(asks));
    CHECK(project.read("s.json") == project.scene);
    window.xdotool("key Return");
    CHECK(window.process().wait().status == 0);
    CHECK(project.read("s.json") == replaced(project.scene, "#ff0000", "#ffffff"));
}

TEST_CASE("a colour above 1 is edited as numbers, and what is not saved is printed on quitting") {
    for (const bool bySignal : {false, true}) {
        const TintedProject project("[4, 2, 1]");
        LiveWindow window(project, withPanel);
        REQUIRE(window.shows(showsAt(9, 9, {255, 128, 64})));
        window.type(590, 116, "3");
        REQUIRE(window.shows(showsAt(9, 9, {255, 191, 64})));
        if (bySignal)
            kill(window.process().id(), SIGTERM);
        else
            window.xdotool("key q q");
        const Outcome outcome = window.process().wait();
        CHECK(outcome.status == 0);
        CHECK_MESSAGE(contains(outcome.err, "not saved: --set 'objects[0].material.uniforms.tint=[4, 3, 1]'"),
                      outcome.err);
        CHECK(project.read("s.json") == project.scene);
    }
}

TEST_CASE("the window takes commands, and shows their effect when it answers") {
    const Sandbox box;
    box.write(
        "s.json",
        flatScene(
            R"("objects": [{"name": "it", "model": "quad", "material": {"shading": "unlit", "color": "#f00"}}])"));
    box.write("commands", "set objects.it.material.color lime\nscreenshot a.png\nsave\n");
    LiveWindow window(box, {"s.json", "--control", "--no-ui"},
                      {{"sh", "-c", R"(exec "$@" <commands)", "sh"}});
    REQUIRE(eventually([&] { return std::ranges::count(window.process().out(), '\n') == 3; }));
    CHECK(readPicture(box / "a.png").centre() == green);
    CHECK(contains(box.read("s.json"), R"("lime")"));
    CHECK(window.showsAtCentre(green)); // The end of its input does not close it.
    window.close();
}

TEST_CASE("saving the view of a keyed camera offers to add a key") {
    const Sandbox box;
    const std::string scene =
        R"({"window": {"size": [400, 400]}, "objects": [{"model": "cube", "material": {"shading": "normals"}}],
        "animation": {"tracks": [{"target": "camera.position", "keys": [{"time": 0, "value": [0, 0, 4]}, {"time": 2, "value": [0, 0, 6]}]}]}})";
    box.write("s.json", scene);
    LiveWindow window(box, {"s.json", "--no-ui", "--paused", "--time", "3"});
    REQUIRE(window.showsAtCentre({128, 128, 255}));
    window.xdotool("mousemove 100 200 mousedown 1 mousemove 250 200 mouseup 1");
    REQUIRE(window.showsAtCentre({0, 128, 128}));
    window.xdotool("key ctrl+s");
    REQUIRE(window.says("Add this view as a key at 3.00 s?"));
    CHECK(box.read("s.json") == scene);
    window.xdotool("key Return");
    REQUIRE(window.says("saved s.json"));
    CHECK(contains(box.read("s.json"), R"([0, 0, 4]}, { "time": 1, "value": [-5, 0, 0] }, {"time": 2)"));
    CHECK(window.showsAtCentre({0, 128, 128}));
    window.close();
}

TEST_CASE("a saved view is the view, whatever drives the camera") {
    const auto scene = [](std::string_view track) {
        return fmt::format(
            R"({{"camera": {{"position": [0, 0, 5], "target": [0, 0, 0]}}, "objects": [{{"model": "cube"}}],
            "animation": {{"tracks": [{}]}}}})",
            track);
    };
    const std::string once = scene(R"({"target": "camera.position", "loop": "once", "keys": [
                {"time": 1, "value": [0, 0, 4]} // The start.
            ]})");
    for (
        const std::string& text :
        {once, scene(R"({"target": "camera.position.x", "rate": 2})"),
         scene(
             R"({"target": "camera.position", "wave": {"period": 7}}, {"target": "camera.target.y", "rate": 1})"),
         scene(
             R"({"target": "camera.position.y", "loop": "pingpong", "delay": 0.5, "keys": [{"time": 0, "value": 1}, {"time": "1.5", "value": 2}]})"),
         scene(
             R"({"target": "camera.position", "keys": [{"time": 0, "value": [0, 0, 4]}, {"time": 1, "value": [0, 0, 4]}]})")}) {
        const std::string saved = withViewSaved(text, {1, 2, 3}, 3);
        INFO(saved);
        Animator animator(Sandbox().load(saved));
        const Viewpoint view = animator.frame({3, {64, 64}}).viewpoint;
        CHECK(numbersOf(view.position) == Close{{1, 2, 3}, 1e-4});
        CHECK(numbersOf(view.target) == Close{{0, 0, 0}, 1e-4});
    }
    CHECK(withViewSaved(once, {1, 2, 3}, 3) ==
          replaced(once, " // The start.",
                   ", // The start.\n                { \"time\": 3, \"value\": [1, 2, 3] }"));
}

TEST_CASE("letter keys work under a Russian layout") {
    const Sandbox box;
    LiveWindow window(box, {"--no-ui", "--size", "100x100"}, {.keyboard = "ru"});
    REQUIRE(window.shows([](const Picture& p) { return p.centre() != black && p.centre() != p.at(0, 0); }));
    window.xdotool("key Cyrillic_yeru");
    CHECK(window.says("wrote diorama-001.png"));
    window.xdotool("key Cyrillic_shorti");
    CHECK(window.process().wait().status == 0);
}

TEST_CASE("the banner tells one CJK file name from another, with a font for them or without") {
    const Sandbox box;
    box.write("no-fonts.conf", "<fontconfig/>");
    std::vector<int> widths;
    for (const Words& environment : {Words{}, Words{"FONTCONFIG_FILE=" + (box / "no-fonts.conf").string()}}) {
        const auto failWith = [&](const char* name) {
            box.write("s.json", fmt::format(R"({{"objects": [{{"model": "{}.glb"}}]}})", name));
        };
        failWith("模型");
        LiveWindow window(box, {"s.json", "--no-ui", "--size", "1000x300"}, {environment});
        // Settled, when the font has come and two looks agree.
        Picture first;
        int sameLooks = 0;
        REQUIRE(window.shows([&](const Picture& p) {
            sameLooks = std::exchange(first, p).data == p.data ? sameLooks + 1 : 0;
            return p.at(2, 2) == errorBanner && sameLooks > 50;
        }));
        widths.push_back(static_cast<int>(first.cropped({1000, 22}).extent().numbers[1]));
        failWith("型模");
        CHECK(window.shows(
            [&](const Picture& p) { return p.at(2, 2) == errorBanner && p.data != first.data; }));
        window.close(1);
    }
    CHECK(widths[0] + 40 < widths[1]); // Two glyphs are narrower than their escapes.
}

TEST_CASE("inspect says which matrices a shader receives, and keeps its own projection Vulkan's") {
    const Sandbox box;
    box.write("a.vert", "#version 330\nin vec3 position; uniform mat4 projection, modelView;\n"
                        "void main() { gl_Position = projection * modelView * vec4(position, 1); }");
    box.write(
        "s.json",
        R"({"window": {"size": [100, 100]}, "camera": {"position": [0, 0, 2]}, "projection": {"fov": 90, "near": 1, "far": 3},
                            "objects": [{"model": "quad", "material": {"vertex": "a.vert"}}]})");
    const auto report = nlohmann::json::parse(runDiorama(box, {"inspect", "s.json", "--json"}).out);
    CHECK(Close{report["projection"]} == Close{{1, 0, 0, 0, 0, -1, 0, 0, 0, 0, -1.5, -1, 0, 0, -1.5, 0}});
    const auto& received = report["objects"][0]["receives"][0];
    CHECK(received["clipSpace"] == "OpenGL");
    // glFrustum's, for these planes.
    CHECK(Close{received["value"]} == Close{{1, 0, 0, 0, 0, 1, 0, 0, 0, 0, -2, -1, 0, 0, -3, 0}});
    CHECK(contains(runDiorama(box, {"inspect", "s.json"}).out,
                   "its vertex shader's projection receives $projection, in OpenGL's clip space"));
}

} // namespace diorama::test
