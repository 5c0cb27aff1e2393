#include "base/text.hpp"
#include "scene/edit.hpp"
#include "scene/reader.hpp"
#include "support/sandbox.hpp"

namespace diorama::test {
namespace {

Scene readClean(const std::string& text, const Settings& settings = {}) {
    Diagnostics diagnostics;
    Scene scene = readScene(makeSource("dir/scene.json", text), settings, diagnostics);
    REQUIRE(describe(diagnostics) == "");
    return scene;
}

std::string edited(const std::string& text, const std::vector<Edit>& edits) {
    return applyEdits(makeSource("scene.json", text), edits)->text();
}

} // namespace

TEST_CASE("an empty scene has the documented defaults") {
    const Scene scene = readClean("{}");
    CHECK(scene.window.pictureSize() == Size{1280, 720});
    CHECK(scene.window.samples == 4);
    CHECK(scene.projection.fov == 60);
    CHECK(numbersOf(scene.background.rgba * 255.0) == Close{{0x1b, 0x1e, 0x24, 255}});
    CHECK(!scene.camera.position.given);
}

TEST_CASE("every value knows its line and column") {
    const Scene scene = readClean(
        "{ /* é */ \"objects\": [ // one\r\n  {\"name\": \"a\\\"b\", \"position\": [1,\n\t-2e1, 3,],},\n] }");
    const Json* object = scene.objects.at(0).json;
    CHECK(locate(object).text() == "dir/scene.json:2:3");
    CHECK(locate(object, "position").text() == "dir/scene.json:2:32");
    CHECK(object->find("position")->items[1].location().text() == "dir/scene.json:3:2");
    CHECK(scene.json->find("objects")->keyLocation().text() == "dir/scene.json:1:11");
    CHECK(scene.objects[0].name == "a\"b");
}

TEST_CASE("colours are read as in CSS") {
    const auto background = [](const std::string& value) {
        return numbersOf(readClean("{\"background\": " + value + "}").background.rgba);
    };
    CHECK(background("\"#f80\"") == Close{{1, 136 / 255.0, 0, 1}});
    CHECK(background("\"#FF800040\"") == Close{{1, 128 / 255.0, 0, 64 / 255.0}});
    CHECK(background("[0.1, 0.2, 0.3]") == Close{{0.1, 0.2, 0.3, 1}});
}

TEST_CASE("a path is relative to its file, with backslashes escaped or not") {
    for (const std::string path : {"../maps/new.png", R"(..\\maps\\new.png)", R"(..\maps\new.png)"})
        CHECK(readClean(R"({"environment": {"file": ")" + path + "\"}}").environment.file.path ==
              "maps/new.png");
}

TEST_CASE("--set reaches keys, components, nested objects and values that the file lacks") {
    const Scene scene = readClean(
        R"({"materials": {"m": {"fragment": "f", "uniforms": {"v": [1, 2]}}},
            "objects": [{"name": "a", "scale": 2, "children": [{"name": "b.c"}, {}]}], "lights": [{"name": "sun"}]})",
        {"objects.a.scale.y=5", "objects.b.c.position=1,2,3", "objects.#2.visible=false", "projection.fov=30",
         "background=#00f", "lights.sun.intensity=7", "materials.m.uniforms.v.y=9",
         "materials.m.uniforms.light.x=4", "objects[0].model=sphere", "camera.position.z=5"});
    CHECK(numbersOf(scene.objects[0].scale.xyz) == Close{{2, 5, 2}});
    CHECK(numbersOf(scene.objects[0].children[0].position) == Close{{1, 2, 3}});
    CHECK(!scene.objects[0].children[1].visible);
    CHECK(scene.projection.fov == 30);
    CHECK(numbersOf(scene.background.rgba) == Close{{0, 0, 1, 1}});
    CHECK(scene.lights[0].intensity == 7);
    CHECK(scene.materials[0].value.uniforms.entries[0].value.numbers.list == std::vector<double>{1, 9});
    CHECK(scene.materials[0].value.uniforms.entries.at(1).name == "light.x");
    CHECK(scene.models.at(0).value.shape == "sphere");
    CHECK(scene.camera.position.orElse(Vec3(0)) == Vec3(0, 0, 5));
}

TEST_CASE("a --set that names nothing is an error with the nearest name") {
    for (const auto& [setting, remedy] :
         {std::pair("objects.bx.scale=2", "\"box\""), std::pair("objects.kid.scale=2", "\"kids\""),
          std::pair("projection.fvo=2", "\"fov\""), std::pair("objects.box.scale.w=2", "x, y, z")}) {
        Diagnostics diagnostics;
        readScene(makeSource("s.json", R"({"objects": [{"name": "box", "children": [{"name": "kids"}]}]})"),
                  Settings{setting}, diagnostics);
        CHECK_MESSAGE(diagnostics.hasErrors(), setting);
        CHECK_MESSAGE(contains(describe(diagnostics), remedy), describe(diagnostics));
    }
}

TEST_CASE("saving a value back keeps comments, order and layout") {
    CHECK(edited("{\"camera\": {\"position\": [ 1.0, /* y */ 2,\n 3 ]}} // end",
                 {{"camera.position", Numbers{{1, 2.5, 3}}}}) ==
          "{\"camera\": {\"position\": [ 1.0, /* y */ 2.5,\n 3 ]}} // end");
    CHECK(edited("{\r\n\t\"objects\": [] // last\r\n}", {{"projection.fov", Numbers{{0.1F}}}}) ==
          "{\r\n\t\"projection\": { \"fov\": 0.1 },\r\n\t\"objects\": [] // last\r\n}");
    CHECK(edited(R"({"materials": {"m": {"uniforms": {"tint": "#fff"}}}})",
                 {{"materials.m.uniforms.tint", Numbers{{1, 0.5, 0, 1}, Numbers::Kind::color}},
                  {"materials.m.uniforms.l[0].c", Numbers{{2}}}}) ==
          R"({"materials": {"m": {"uniforms": {"l[0].c": 2, "tint": "#ff8000"}}}})");
}

TEST_CASE("saving keeps the file's encoding, and refuses a file that has changed") {
    const Sandbox box;
    const Encoding utf16{Charset::utf16Little, true};
    const std::vector<Edit> edits{{"projection.fov", Numbers{{40}}}};
    Diagnostics diagnostics;
    const Source source = FileSet().readText(
        box.write("s.json", encodeText(R"({"projection": {"fov": 60}} // é)", utf16)), 1000, diagnostics);
    saveOver(*source, *applyEdits(source, edits));
    CHECK(box.read("s.json") == encodeText(R"({"projection": {"fov": 40}} // é)", utf16));

    box.write("s.json", "{} // an editor's");
    CHECK_THROWS_AS(saveOver(*source, *applyEdits(source, edits)), InputError);
    CHECK(box.read("s.json") == "{} // an editor's");
    CHECK(box.list().size() == 1);
}

} // namespace diorama::test
