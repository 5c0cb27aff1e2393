// Scenes with state, from the command line.
#include "base/text.hpp"
#include "support/live_window.hpp"

#include <nlohmann/json.hpp>

namespace diorama::test {
namespace {

/// Its red is the number of frames so far, and its green the sum of their numbers.
void writeCounter(const Sandbox& box) {
    box.write("count.frag", "uniform sampler2D count; uniform float frame; void main() { gl_FragColor = "
                            "texture2D(count, vec2(0.5)) + vec4(1, frame, 0, 0); }");
    box.write("show.frag",
              "uniform sampler2D count; void main() { gl_FragColor = texture2D(count, vec2(0.5)) / 255.0; }");
    box.write(
        "s.json",
        flatScene(
            R"("passes": [{"name": "count", "fragment": "count.frag"}, {"name": "show", "fragment": "show.frag"}])"));
}

} // namespace

TEST_CASE("--time runs the frames before it, at the rate of --fps") {
    const Sandbox box;
    writeCounter(box);
    CHECK(rendered(box, {"s.json", "--time", "0.2"}).centre() == Pixel{13, 78, 0, 255, 0});
    CHECK(rendered(box, {"s.json", "--time", "0.2", "--fps", "10"}).centre() == Pixel{3, 3, 0, 255, 0});
    CHECK(rendered(box, {"s.json", "--pass", "count"}).centre() == red);
    const Outcome unknown = runDiorama(box, {"render", "s.json", "--pass", "cuont", "-o", "a.png"});
    CHECK(unknown.status != 0);
    CHECK(contains(unknown.err, "did you mean \"count\"?"));
}

TEST_CASE("--frames on separate processes, and --resume, give the bytes of one run") {
    const Sandbox box;
    writeCounter(box);
    const auto render = [&](const std::string& prefix, const Words& more) {
        Words arguments{"render", "s.json", "--duration", "0.8", "--fps", "10", "-o", prefix + "%d.png"};
        arguments.insert(arguments.end(), more.begin(), more.end());
        const Outcome outcome = runDiorama(box, arguments);
        REQUIRE_MESSAGE(outcome.status == 0, outcome.err);
    };
    render("whole", {});
    render("part", {"--frames", "5:8"});
    render("part", {"--frames", "1:3"});
    render("part", {"--resume"});
    for (int frame = 0; frame < 8; ++frame) {
        const std::string name = fmt::format("{}.png", frame);
        CHECK(box.read("part" + name) == box.read("whole" + name));
        CHECK(readPicture(box / ("part" + name)).centre() ==
              Pixel{frame + 1, frame * (frame + 1) / 2, 0, 255, 0});
    }
}

TEST_CASE("inspect says what each pass reads, from which frame, and which passes a run-up needs") {
    const Sandbox box;
    writeCounter(box);
    const auto report = nlohmann::json::parse(runDiorama(box, {"inspect", "s.json", "--json"}).out);
    CHECK(report["state"] == true);
    const nlohmann::json& passes = report["passes"];
    CHECK(passes[0]["reads"].dump() == R"([{"from":"the previous frame","name":"count"}])");
    CHECK(passes[1]["reads"].dump() == R"([{"from":"this frame","name":"count"}])");
    CHECK((passes[0]["inRunUp"] == true && passes[1]["inRunUp"] == false));
    CHECK(contains(runDiorama(box, {"inspect", "s.json"}).out, "64x64 rgba32f, double buffered"));

    Animator animator(Loader().load({.file = box / "s.json"}).stage);
    CHECK(animator.frame({.size = {64, 64}, .succession = Succession::next, .onlyState = true}).drawCount() ==
          1);
}

} // namespace diorama::test
