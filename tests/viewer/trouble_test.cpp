// The window, when the device or the loader does not come back.
#include "base/text.hpp"
#include "support/live_window.hpp"

#include <csignal>

namespace diorama::test {
namespace {

std::string solidShader(std::string_view color) {
    return fmt::format("void mainImage(out vec4 c, vec2 p) {{ c = vec4({}, 1); }}", color);
}

/// Lavapipe cuts a loop off after 65,535 turns, so this does enough in each for a frame to outlast any test.
const std::string endlessShader = R"(
    #define TWICE(x) x x
    void mainImage(out vec4 c, vec2 p) {
        float a = p.x, travelled = 0.0;
        while (travelled < 10.0) { TWICE(TWICE(a = sin(a) * 0.5;)) travelled += min(a, 0.0); }
        c = vec4(a, travelled, 1, 1);
    })";

/// A shader's project, in a window whose devices fail when they are told to.
struct FaultyProject : Sandbox {
    FaultyProject() {
        write("a.frag", solidShader("0, 0, 1"));
        write("layers/fault.json",
              fmt::format(R"({{"file_format_version": "1.1.0", "layer": {{"name": "VK_LAYER_DIORAMA_fault",
            "type": "GLOBAL", "library_path": "{}", "api_version": "1.3.0", "implementation_version": "1", "description": "",
            "functions": {{"vkGetInstanceProcAddr": "faultInstanceProc", "vkGetDeviceProcAddr": "faultDeviceProc"}}}}}})",
                          DIORAMA_FAULT_LAYER));
    }

    LiveWindow open() const {
        return {
            *this,
            {"a.frag", "--no-ui", "--size", "400x300"},
            {{"VK_ADD_LAYER_PATH=" + (*this / "layers").string(), "VK_INSTANCE_LAYERS=VK_LAYER_DIORAMA_fault",
              "DIORAMA_FAULT=" + (*this / "fault").string()}}};
    }

    /// It strikes at the next frame, which this asks for.
    void inject(const LiveWindow& window, std::string_view fault) const {
        fs::rename(write("fault~", fault), *this / "fault");
        window.xdotool("key w");
        REQUIRE(eventually([&] { return !fs::exists(*this / "fault"); }));
    }
};

} // namespace

TEST_CASE("an endless loop is named in the window, which keeps its picture and takes the next save") {
    const Sandbox box;
    box.write("a.frag", solidShader("0, 0, 1"));
    LiveWindow window(box, {"a.frag", "--no-ui"});
    REQUIRE(window.showsAtCentre(blue));
    box.write("a.frag", endlessShader);
    CHECK(window.shows([](const Picture& p) { return p.at(2, 2) == warningBanner && p.centre() == blue; }));
    CHECK(window.says("a.frag: warning: this shader is too slow"));
    box.write("a.frag", solidShader("0, 1, 0"));
    CHECK(window.shows([](const Picture& p) { return p.at(2, 2) == green && p.centre() == green; }));
    window.close();
}

TEST_CASE("a device that never comes back stops neither a save, nor any of the ways of closing") {
    const std::map<std::string, std::function<void(LiveWindow&)>> ways{
        {"Q", [](LiveWindow& window) { window.xdotool("key q"); }},
        {"the close button", [](LiveWindow& window) { window.askToClose(); }},
        {"Ctrl-C", [](LiveWindow& window) { kill(window.process().id(), SIGINT); }},
        {"SIGTERM", [](LiveWindow& window) { kill(window.process().id(), SIGTERM); }}};
    for (const auto& way : ways) {
        INFO(way.first);
        const FaultyProject project;
        LiveWindow window = project.open();
        REQUIRE(window.showsAtCentre(blue));
        project.inject(window, "hang");
        if (way.first == "Q") {
            project.write("a.frag", solidShader("0, 1, 0"));
            CHECK(window.showsAtCentre(green));
        }
        way.second(window);
        const Outcome outcome = window.process().wait();
        CHECK_MESSAGE(outcome.status == 0, outcome.err);
    }
}

TEST_CASE("a load that does not end does not hold up closing") {
    const Sandbox box;
    fs::permissions(box.write("bin/ffprobe", "#!/bin/sh\nexec /bin/sleep 600\n"), fs::perms::owner_all);
    box.write("a.frag", solidShader("0, 0, 1"));
    box.write("a.wav", "");
    box.write("s.json", R"({"passes": [{"fragment": "a.frag"}]})");
    LiveWindow window(box, {"s.json", "--no-ui", "--size", "400x300"}, {{"PATH=" + (box / "bin").string()}});
    REQUIRE(window.showsAtCentre(blue));
    box.write("s.json", R"({"audio": "a.wav", "passes": [{"fragment": "a.frag"}]})");
    REQUIRE(window.shows([](const Picture& p) { return p.at(12, 280) == panelColor; })); // "Loading a.wav"
    window.close();
}

TEST_CASE("a lost device is replaced, the shader is named, and drawing waits for a save") {
    for (const char* fault : {"lose", "reset"}) {
        INFO(fault);
        const FaultyProject project;
        LiveWindow window = project.open();
        REQUIRE(window.showsAtCentre(blue));
        project.inject(window, fault);
        CHECK(window.showsAtCentre(blue, true));
        CHECK(window.says("a.frag: error: the device was lost"));
        project.write("a.frag", solidShader("0, 1, 0"));
        CHECK(window.showsAtCentre(green));

        project.inject(window, fault);
        CHECK(window.showsAtCentre(green, true));
        window.xdotool("key Home");
        CHECK(window.showsAtCentre(green));
        project.inject(window, fault);
        CHECK(window.showsAtCentre(green, true));
        window.close(3);
    }
}

TEST_CASE("a load that throws has still noted the files that it had come to") {
    const Sandbox box;
    box.writeCorners();
    box.write("a.frag", solidShader("texture(iChannel0, p).rgb"));
    box.write("s.json", R"({"objects": [{"model": "cube", "material": {"texture": "corners.png"}},
                                        {"model": "cube", "material": {"fragment": "a.frag", "texture": "last.png"}}]})");
    LoadLog log;
    const auto failAtLast = [](const std::string& name) {
        if (name == "last.png")
            throw std::bad_alloc();
    };
    CHECK_THROWS_AS(Loader().load({box / "s.json"}, log, failAtLast), std::bad_alloc);
    for (const char* name : {"s.json", "corners.png", "a.frag"})
        CHECK_MESSAGE(log.files.records().contains(box / name), name);

    // And so has an asset that throws after reading its own.
    const auto readAndFail = [&](LoadLog& own) -> int {
        own.files.read(box.write("model.bin", "1"), 10);
        throw std::bad_alloc();
    };
    CHECK_THROWS_AS(AssetCache().get<int>({}, log, {}, readAndFail), std::bad_alloc);
    CHECK(log.files.records().contains(box / "model.bin"));
}

TEST_CASE("fast resizing gives no validation message") {
    const Sandbox box;
    box.write("a.frag", solidShader("0, 0, 1.0 + 0.0 * iTime"));
    LiveWindow window(box, {"a.frag", "--no-ui", "--size", "200x200"});
    REQUIRE(window.showsAtCentre(blue));
    std::string sizes;
    for (int i = 0; i < 1500; ++i)
        sizes += fmt::format("windowsize %1 {} {} sleep 0.001 ", 100 + i % 97, 100 + i % 89);
    window.xdotool(sizes + "windowsize %1 321 123");
    CHECK(window.shows(
        [](const Picture& p) { return p.size == Size{321, 123} && p.count(blue) == 321 * 123; }));
    window.close();
}

} // namespace diorama::test
