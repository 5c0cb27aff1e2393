// A paused frame that is drawn again leaves out the passes whose results stand.
#include "frame/stepper.hpp"
#include "render/renderer.hpp"
#include "support/drawing.hpp"

#include <random>

namespace diorama::test {
namespace {

/// A paused window. With `plain`, it runs every pass every time.
class PausedView {
public:
    explicit PausedView(bool plain) : plain_(plain) {}

    Drawn draw(const fs::path& scene, std::size_t frame, const Settings& settings = {},
               std::optional<std::size_t> shown = {}) {
        LoadResult loaded = loader_.load({scene, settings, {}, {.isForWindow = true}});
        REQUIRE_MESSAGE(loaded.stage, describe(loaded.diagnostics));
        const Graph& graph = loaded.stage->graph;
        const auto resident = preparer_.prepare(loaded.stage, false, loaded.diagnostics);
        Animator animator(loaded.stage);
        for (Stepper::Turn turn{.onlyState = true}; turn.onlyState;) {
            turn = graph.hasState() ? stepper_.towards(frame, graph, true) : Stepper::Turn{frame};
            renderer_.submit(animator.frame({.time = static_cast<double>(turn.frame) / 60,
                                             .size = {48, 32},
                                             .plain = plain_,
                                             .succession = turn.succession,
                                             .onlyState = turn.onlyState,
                                             .keepsUndo = true,
                                             .shown = shown,
                                             .thumbnailSize = Size{12, 8}}),
                             resident);
        }
        Drawn drawn;
        renderer_.collect(drawn);
        return drawn;
    }

private:
    bool plain_;
    Loader loader_;
    StagePreparer preparer_{device(), DiskCache()};
    Renderer renderer_{device()};
    Stepper stepper_;
};

/// Each result depends on `gain`, and on all that the pass reads.
std::string mixer(std::string_view declarations, std::string_view sum) {
    return fmt::format("#version 450\n{} uniform float gain = 0.1; out vec4 c;\n"
                       "void main() {{ vec2 at = gl_FragCoord.xy / vec2(48, 32); "
                       "c = vec4(fract(gain * vec3(at, 1) + {}), 1); }}",
                       declarations, sum);
}

/// Every way in which one pass depends on another: on this frame, on the last, on its own, and through a
/// buffer that several write.
struct TangledProject : Sandbox {
    TangledProject() {
        const std::string tally = "layout(std430) buffer tally { float total; };";
        write("early.frag", mixer("uniform sampler2D late;", "texture(late, at).rgb"));
        write("own.frag", mixer("uniform sampler2D own;", "texture(own, at).rgb"));
        write("late.frag", mixer("uniform sampler2D own;", "texture(own, at).gbr"));
        write("between.frag", mixer(tally, "total"));
        write("last.frag",
              mixer(tally + "uniform sampler2D early, between, scene;",
                    "total + (texture(early, at) + texture(between, at) + texture(scene, at)).rgb"));
        write("add.comp", "#version 450\nlayout(local_size_x = 1) in; uniform float gain = 0.1;" + tally +
                              "void main() { total = fract(total * 3.0 + gain); }");
        writeCorners();
        write("s.json", R"({"buffers": {"tally": {"count": 1}}, "camera": {"position": [1, 2, 3]},
            "lights": [{"name": "sun", "position": [1, 4, 1], "shadows": true}],
            "objects": [{"name": "box", "model": "cube", "material": {"texture": "corners.png"}},
                        {"name": "floor", "model": "plane", "position": [0, -1, 0], "scale": 5}],
            "passes": [{"name": "early", "fragment": "early.frag"}, {"name": "own", "fragment": "own.frag", "repeat": 2},
                       {"name": "late", "fragment": "late.frag"}, {"name": "one", "compute": "add.comp"},
                       {"name": "between", "fragment": "between.frag"}, {"name": "two", "compute": "add.comp"},
                       {"name": "scene", "objects": true}, {"name": "last", "fragment": "last.frag"}]})");
    }
};

} // namespace

TEST_CASE("a paused frame runs only the passes that a change reaches") {
    const TangledProject box;
    const Graph graph = Loader().load({box / "s.json"}).stage->graph;
    for (const std::size_t frame : {0, 3})
        for (const auto& [setting, expected] : std::map<std::string, std::string>{
                 {"passes.last.uniforms.gain=0.3", "last"},
                 {"passes.early.uniforms.gain=0.3", "early late last"}, // It needs late as that was before.
                 {"passes.late.uniforms.gain=0.3", "late"},
                 {"passes.two.uniforms.gain=0.3", "one between two last"},
                 {"objects.box.material.roughness=0.2", "scene last"},
                 {"objects.box.position.x=0.5", "shadows scene last"}}) {
            PausedView view(false);
            const Drawn before = view.draw(box / "s.json", frame);
            const Drawn after = view.draw(box / "s.json", frame, {setting});
            std::vector<std::string> run; // One that is left out keeps its time, to the nanosecond.
            for (std::size_t i = 0; i < graph.passes.size(); ++i)
                if (after.passSeconds.at(i) != before.passSeconds.at(i))
                    run.push_back(graph.passes[i].name);
            CHECK(fmt::format("{}", fmt::join(run, " ")) == expected);
        }
}

TEST_CASE("leaving passes out changes no image, whatever is edited and in whatever order") {
    const TangledProject box;
    const std::size_t earlierMessages = gpu::validationMessageCount();
    Settings edits{"objects.box.position.x=0.5",
                   "objects.box.model=sphere",
                   "objects.box.material.color=#f80",
                   "objects.box.material.cull=front",
                   "objects.floor.visible=false",
                   "lights.sun.position.x=-3",
                   "camera.position.y=1",
                   "background=#48c",
                   "window.samples=1",
                   "passes.own.repeat=3",
                   "passes.between.scale=0.5"};
    for (const char* pass : {"early", "own", "late", "one", "between", "two", "last"})
        edits.push_back(fmt::format("passes.{}.uniforms.gain=0.37", pass));

    PausedView caching(false);
    PausedView plain(true);
    std::mt19937 random(1); // NOLINT(cert-msc32-c,cert-msc51-cpp): the same edits each time.
    Settings settings;
    std::size_t frame = 0;
    std::optional<std::size_t> shown;
    for (int turn = 0; turn < 120; ++turn) {
        const std::size_t choice = random() % (edits.size() + 5);
        if (choice < edits.size() && std::erase(settings, edits[choice]) == 0)
            settings.push_back(edits[choice]);
        else if (choice == edits.size())
            frame = random() % 3;
        else if (choice == edits.size() + 1)
            shown = random() % 2 == 0 ? std::optional<std::size_t>(random() % 4) : std::nullopt;
        else if (choice == edits.size() + 2)
            box.writePng("corners.png", 1, {static_cast<std::uint32_t>(random()) | 255});
        else if (choice == edits.size() + 3)
            box.write("late.frag", replaced(box.read("late.frag"), "fract(", "fract(0.2 + "));
        else if (choice == edits.size() + 4)
            ++frame;
        CAPTURE(turn);
        const Drawn cached = caching.draw(box / "s.json", frame, settings, shown);
        const Drawn whole = plain.draw(box / "s.json", frame, settings, shown);
        REQUIRE(cached.picture.data == whole.picture.data);
        REQUIRE(std::ranges::equal(cached.thumbnails, whole.thumbnails, {}, &Image::data, &Image::data));
    }
    CHECK(gpu::validationMessageCount() == earlierMessages);
}

} // namespace diorama::test
