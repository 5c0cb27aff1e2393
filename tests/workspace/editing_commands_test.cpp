// Editing, by commands.
#include "base/text.hpp"
#include "export/compare.hpp"
#include "support/gltf_builder.hpp"
#include "support/process.hpp"
#include "support/session.hpp"

namespace diorama::test {
namespace {

/// The quad covers the picture's middle, and its colour goes straight to the picture.
const std::string quadScene = flatScene(R"("objects": [{"name": "it", "model": "quad", // The subject.
    "material": {"shading": "unlit", "color": "#f00"}}])");

std::size_t loadsIn(const Session& session) {
    return std::ranges::count_if(
        session.events(), [](const Event& event) { return std::holds_alternative<event::Loaded>(event); });
}

} // namespace

TEST_SUITE_BEGIN("workspace");

TEST_CASE("set changes any key as an unsaved edit, and save writes only that") {
    const Sandbox box;
    Session session(box.write("s.json", quadScene));
    session.run("set objects.it.material.color #0f0; set objects.it.position.x 0.25; set objects.#0.model "
                "cube; set window.size 32,32");
    CHECK(session.picture().size == Size{32, 32});
    CHECK(session.picture().count(green) == 16 * 16);
    CHECK(session.picture().extent() == Close{{12, 27, 8, 23}});
    CHECK(box.read("s.json") == quadScene);

    session.run("save");
    std::string expected = replaced(replaced(quadScene, "#f00", "#0f0"), "[64, 64]", "[32, 32]");
    expected = replaced(expected, R"({"name": "it", "model": "quad")",
                        R"({"position": [0.25, 0, 0], "name": "it", "model": "cube")");
    CHECK(box.read("s.json") == expected);
    CHECK(!session.workspace().hasUnsavedEdits());
}

TEST_CASE("an edit that is refused, by the reader or by the load, changes nothing") {
    const Sandbox box;
    Session session(box.write("s.json", quadScene));
    for (const auto& [line, cause] :
         std::map<std::string, std::string>{{"set objects.ti.scale 2", R"(did you mean "it"?)"},
                                            {"set objects.it.scael 2", R"(did you mean "scale"?)"},
                                            {"set projection.near 10", "far"},
                                            {"set objects.it.scale [1,", "bracket"},
                                            {"set objects.it.model nothing.glb", "cannot find"},
                                            {"key window.samples 4", "cannot change"},
                                            {"key objects.it.position 1,2", "3 numbers"},
                                            {"select nobody", "no object"},
                                            {"open nothing.json", "cannot find"},
                                            {"probe 64 0", "outside"},
                                            {"undo", "nothing to undo"}}) {
        const std::string refusal = session.attempt(line);
        CHECK_MESSAGE(contains(refusal, cause), line, ": ", refusal);
        CHECK(!session.workspace().hasUnsavedEdits());
        CHECK(session.workspace().status() == exitDone);
        CHECK(session.picture().centre() == red);
    }
}

TEST_CASE("get gives a value at this time, what the file says, or the default") {
    const Sandbox box;
    Session session(box.write(
        "s.json",
        replaced(
            quadScene, R"("objects")",
            R"("animation": {"tracks": [{"target": "objects.it.position.y", "rate": 0.5}]}, "objects")")));
    session.run("time 3");
    for (const auto& [path, value] :
         std::map<std::string, std::string>{{"objects.it.position", "[0, 1.5, 0]"},
                                            {"objects.it.position.y", "1.5"},
                                            {"objects.it.material.color", "[1, 0, 0, 1]"},
                                            {"objects.it.model", R"("quad")"},
                                            {"objects.it.visible", "true"},
                                            {"objects.it.material.cull", R"("back")"},
                                            {"objects.it.grid", "null"},
                                            {"animation.tracks[0].loop", R"("repeat")"},
                                            {"window.size", "[64, 64]"},
                                            {"projection.far", "9"}})
        CHECK(session.workspace().valueAt(path) == value);
    CHECK_THROWS_AS(session.workspace().valueAt("objects.it.colour"), InputError);
}

TEST_CASE("a drag shows with no load between its ends, and is one step to undo") {
    const Sandbox box;
    // The two materials are alike, so they start as one.
    const std::string scene = flatScene(
        R"("objects": [{"model": "quad", "position": [-0.5, 0, 0], "material": {"shading": "unlit", "color": [1, 0, 0]}},
        {"name": "it", "model": "quad", "position": [0.5, 0, 0], "material": {"shading": "unlit", "color": [1, 0, 0]}}])");
    Session session(box.write("s.json", scene));
    const auto dragTo = [&](double level) {
        CHECK(session.attempt(command::Drag{"objects.it.material.color",
                                            {{1, level, 0, 1}, Numbers::Kind::color}}) == "");
        CHECK(session.picture().at(48, 32) == Pixel{255, static_cast<int>(level * 255), 0});
        CHECK(session.picture().at(16, 32) == red);
    };
    dragTo(0.2);
    const std::size_t loads = loadsIn(session);
    for (const double level : {0.4, 0.6, 1.0})
        dragTo(level);
    CHECK(loadsIn(session) == loads);

    session.run("save");
    CHECK(box.read("s.json") == scene.substr(0, scene.rfind("[1, 0, 0]")) + "[1, 1, 0]}}]}");
    session.run("undo");
    CHECK(session.picture().at(48, 32) == red);
    CHECK(session.attempt("undo") != "");
}

TEST_CASE("undo goes back past a save as an unsaved edit, and redo comes forward") {
    const Sandbox box;
    Session session(box.write("s.json", quadScene));
    session.run("set objects.it.material.color blue; set objects.it.scale 2; save; undo");
    CHECK(session.workspace().unsavedEdits() == Settings{"objects.it.scale=null"});
    session.run("undo; save");
    CHECK(box.read("s.json") == quadScene);
    session.run("redo; redo");
    CHECK(session.picture().count(blue) == 64 * 64);
}

TEST_CASE("unsaved edits and their undoing outlast a save in an editor, unless that changed the same value") {
    const Sandbox box;
    Session session(box.write("s.json", quadScene));
    session.run("set objects.it.scale 0.5; set objects.it.material.color blue");
    const std::string edited =
        replaced(replaced(quadScene, "#f00", "#0f0"), R"([{"name")", R"([{"name": "new"}, {"name")");
    box.write("s.json", edited);
    session.run("reload");
    CHECK(session.picture().count(green) == 16 * 16);
    CHECK(std::ranges::any_of(session.events(), [](const Event& event) {
        const auto* dropped = std::get_if<event::EditsDropped>(&event);
        return dropped && dropped->settings == Settings{R"(objects.it.material.color="blue")"};
    }));
    session.run("undo; undo");
    CHECK(session.picture().count(green) == 32 * 32);
    CHECK(!session.workspace().hasUnsavedEdits());

    session.run("redo");
    box.write("s.json", "{");
    session.attempt("reload");
    CHECK(contains(session.attempt("save"), "the file has changed"));
    CHECK(box.read("s.json") == "{");
}

TEST_CASE("an edit overrules --set, and one to an included material shows but is not saved") {
    const Sandbox box;
    box.write("shared.json", R"({"materials": {"m": {"shading": "unlit", "color": "#f00"}}})");
    const std::string scene = flatScene(
        R"("include": ["shared.json"], "objects": [{"name": "it", "model": "quad", "material": "m"}])");
    Session session(box.write("s.json", scene), {"objects.#0.position=0.25,0,0", "background=#fff"});
    session.run("set objects.it.position.y 0.5; save");
    CHECK(box.read("s.json") == replaced(scene, R"({"name")", R"({"position": [0.25, 0.5, 0], "name")"));
    CHECK(session.picture().at(0, 63) == white);

    session.run("set materials.m.color blue");
    CHECK(session.picture().count(blue) == 32 * 32);
    CHECK(contains(session.attempt("save"), "included file"));
}

TEST_CASE("key makes a track, adds to it and replaces in it, and a keyed value cannot be set") {
    const Sandbox box;
    Session session(box.write("s.json", quadScene));
    session.run("key objects.it.position.x; time 2; key objects.it.position.x 1; time 4; key "
                "objects.it.position 3,2,0; key objects.it.position.x 5; time 3");
    CHECK(session.numbersAt("objects.it.position") == Close{{3, 2, 0}});
    session.run("time 1");
    CHECK(session.numbersAt("objects.it.position.x") == Close{{0.5}});
    CHECK(contains(session.attempt("set objects.it.position.x 7"), "keys drive"));
    CHECK(contains(session.attempt(command::Drag{"objects.it.position.x", {{7}}}), "keys drive"));

    session.run("key objects.it.material.color; time 2; key objects.it.material.color.b 1; save; time 1.5");
    CHECK(session.numbersAt("objects.it.material.color") == Close{{1, 0, 0.5, 1}});
    CHECK(contains(box.read("s.json"),
                   R"([{ "time": 0, "value": 0 }, { "time": 2, "value": 1 }, { "time": 4, "value": 5 }])"));
    CHECK(contains(box.read("s.json"), "// The subject."));
}

TEST_CASE("a saved view is what render gives, and the pictures at the other keys' times stay") {
    const std::string eyeKeys =
        R"({"target": "camera.position", "keys": [{"time": 0, "value": [0, 1, 5]}, {"time": 4, "value": [3, 1, 5]}]})";
    const std::string axisKeys =
        R"({"target": "camera.position.x", "interpolation": "smooth", "loop": "once", "keys": [{"time": 0, "value": 0}, {"time": 4, "value": 2}]},
        {"target": "camera.target.y", "loop": "once", "keys": [{"time": 1, "value": 0}, {"time": 3, "value": 1}]})";
    const std::string moving = R"({"target": "objects.box.position.x", "rate": 0.2})";
    struct Case {
        std::string camera;
        std::string tracks;
        std::vector<double> keyTimes;
    };
    for (const Case& each : std::vector<Case>{
             {R"("target": [0, 0, 0])", eyeKeys, {0, 4 - 1e-7}},
             {R"("lookAt": [0, 0.5, 0])", axisKeys, {0, 1, 3, 4}},
             {R"("lookAt": "box")", moving, {}},
             {R"("lookAt": "box")", fmt::format("{},{}", eyeKeys, moving), {0, 4 - 1e-7}},
             {R"("parent": "box")", R"({"target": "objects.box.rotation.z", "rate": 9})", {}}}) {
        const Sandbox box;
        const fs::path file = box.write(
            "s.json",
            fmt::format(R"({{"camera": {{"position": [0, 1, 5], {}}}, "window": {{"size": [64, 48]}},
            "objects": [{{"name": "box", "model": "cube"}}], "animation": {{"tracks": [{}]}}}})",
                        each.camera, each.tracks));
        const auto differ = [](const Picture& a, const Picture& b) {
            return compareImages(a, b, 2).pixelsOver > 4;
        };
        std::vector<Picture> before;
        for (const double time : each.keyTimes)
            before.push_back(renderedAt(file, time));

        Session session(file);
        session.run("time 2; pan 0.1 0.05; orbit 0.1 0");
        const Picture shown = session.picture();
        CHECK(differ(shown, renderedAt(file, 2)));
        CHECK(session.workspace().questionBeforeSaving().empty() == contains(each.camera, "parent"));
        session.run("save");
        INFO(box.read("s.json"));
        CHECK(!differ(shown, renderedAt(file, 2)));
        CHECK((session.showsWhatRenders() && !session.workspace().hasMovedCamera()));
        for (std::size_t i = 0; i < before.size(); ++i)
            CHECK(!differ(before[i], renderedAt(file, each.keyTimes[i])));
    }
}

TEST_CASE("an orbit keeps the object that the camera looks at") {
    const Sandbox box;
    Session session(box.write(
        "s.json",
        R"({"window": {"size": [8, 8]}, "camera": {"position": [0, 0, 5], "lookAt": "box"}, "objects": [{"name": "box", "model": "cube"}]})"));
    session.run("orbit 0.375 0; save"); // A quarter turn.
    CHECK(contains(box.read("s.json"), R"({"position": [-5, 0, 0], "lookAt": "box"})"));
}

TEST_CASE("a pass that runs once is run again for a new video, and not for what it does not read") {
    const Sandbox box;
    const auto film = [&](const std::string& color) {
        REQUIRE(
            run(box, {"ffmpeg", "-y", "-f", "lavfi", "-i", "color=" + color + ":s=16x16:d=0.2", "new.mp4"})
                .status == 0);
        fs::rename(box / "new.mp4", box / "clip.mp4");
    };
    film("red");
    box.write("bake.frag",
              "uniform sampler2D clip; void main() { gl_FragColor = texture2D(clip, vec2(0.5)); }");
    box.write("count.frag",
              "uniform sampler2D baked, count; void main() { gl_FragColor = vec4(texture2D(baked, "
              "vec2(0)).rg, texture2D(count, vec2(0)).b + 1.0 / 255.0, 1); }");
    Session session(box.write(
        "s.json",
        R"({"window": {"size": [8, 8]}, "passes": [{"name": "baked", "once": true, "fragment": "bake.frag", "textures": {"clip": "clip.mp4"}},
        {"name": "count", "fragment": "count.frag"}]})"));
    session.run(R"(step 9; set exposure 2; set camera.position 1,2,3; set objects [{"model": "cube"}])");
    CHECK(session.picture().centre() == Pixel{254, 0, 10, 255, 3});
    film("lime");
    session.run("reload");
    CHECK(session.picture().centre() == Pixel{0, 255, 1, 255, 3});
}

TEST_CASE("a model's variant and a bare shader's uniform are set by name") {
    const Sandbox box;
    GltfBuilder gltf;
    gltf.addSquare();
    gltf.primitive()["extensions"] = nlohmann::json::parse(
        R"({"KHR_materials_variants": {"mappings": [{"material": 0, "variants": [0]}]}})");
    gltf.merge(R"({"extensions": {"KHR_materials_variants": {"variants": [{"name": "Sea"}]}},
        "materials": [{"pbrMetallicRoughness": {"baseColorFactor": [0, 0, 1, 1]}, "extensions": {"KHR_materials_unlit": {}}}]})");
    gltf.write(box);
    Session session(box.write("s.json", R"({"objects": [{"model": "model.gltf"}]})"), {"window.size=16,16"});
    session.run("set objects[0].variant Sea; save");
    CHECK(session.picture().centre() == blue);
    CHECK(box.read("s.json") == R"({"objects": [{"variant": "Sea", "model": "model.gltf"}]})");

    box.write("a.frag", "uniform float level = 0.0; void main() { gl_FragColor = vec4(1, level, 0, 1); }");
    CHECK(session.attempt(command::Open{{box / "a.frag"}}) == "");
    session.run("set materials.shader.uniforms.level 1");
    CHECK(session.picture().centre() == yellow);
    CHECK(contains(session.attempt("save"), "no scene file"));
}

TEST_CASE("a frame that is held never changes") {
    const Sandbox box;
    FrameMaker frames(std::make_shared<Animator>(box.load(quadScene)));
    const std::shared_ptr<const Frame> first = frames.frame({.size = {8, 8}}, {});
    const std::shared_ptr<const Frame> second =
        frames.frame({.size = {8, 8}}, {{"objects.it.position", {{1, 2, 3}}}});
    CHECK(numbersOf(first->items[0].matrix[3]) == Close{{0, 0, 0, 1}});
    CHECK(numbersOf(first->scene->objects[0].position) == Close{{0, 0, 0}});
    CHECK(numbersOf(second->items[0].matrix[3]) == Close{{1, 2, 3, 1}});
}

TEST_CASE("--headless answers each line with a line of JSON, and ends with its input") {
    const Sandbox box;
    box.writePng("shots/in.png", 1, {0x0000ffff});
    box.write("scenes/s.json", replaced(quadScene, R"("it")", R"("Bob's quad")"));
    box.write("commands",
              "\xEF\xBB\xBFget objects.Bob's quad.scale\r\n\r\nset \"objects.Bob's quad.material\" "
              "{\"shading\": \"unlit\", \"texture\": \"shots/in.png\"}\n"
              "screenshot shots/a b.png\nscreenshot shots/in.png\nprobe 32 32\ntmie 2\rtime\nstep 6");
    const Outcome outcome = runDiorama(box, {"scenes/s.json", "--control", "--headless"},
                                       {"sh", "-c", R"(exec "$@" <commands)", "sh"});
    CHECK(outcome.status == 0);
    const std::vector<std::string_view> lines = split(trimmed(outcome.out), '\n');
    REQUIRE_MESSAGE(lines.size() == 8, outcome.out, outcome.err);
    CHECK(lines[0] == R"({"ok":true,"value":[1,1,1]})");
    CHECK((lines[1] == R"({"ok":true})" && lines[2] == lines[1] && lines[7] == lines[1]));
    CHECK(readPicture(box / "shots/a b.png").centre() == blue);
    CHECK(contains(lines[3], "is an input"));
    CHECK(nlohmann::json::parse(lines[4])["value"]["object"] == "Bob's quad");
    CHECK(contains(lines[5], R"(did you mean \"time\"?)"));
    CHECK(lines[6] == R"({"ok":false,"error":"write it as: time SECONDS"})");

    // What was not saved can be pasted into a shell, and gives the same picture.
    const std::string options = outcome.err.substr(outcome.err.find("not saved:") + 10);
    CHECK(contains(options, "../shots/in.png"));
    CHECK(
        run(box, {"sh", "-c",
                  fmt::format("{} render scenes/s.json --compare 'shots/a b.png' {}", executable(), options)})
            .status == 0);
}

TEST_SUITE_END();

} // namespace diorama::test
