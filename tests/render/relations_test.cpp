// Scenes that include others, things that follow objects, skies and surroundings.
#include "base/text.hpp"
#include "support/drawing.hpp"

namespace diorama::test {

TEST_CASE("include brings models, materials and buffers, with paths from their own files, and the scene's "
          "own win") {
    const Sandbox box;
    box.writePng("deep/paint.png", 1, {0x336699ff});
    box.write(
        "deep/more.json",
        R"({"materials": {"paint": {"shading": "unlit", "texture": "paint.png"}, "broken": {"texture": "gone.png"}}})");
    box.write(
        "parts.json",
        R"({"include": ["deep/more.json"], "models": {"tile": {"shape": "quad"}}, "buffers": {"spare": {"count": 1}},
        "materials": {"mine": {"shading": "unlit", "color": "red"}}, "objects": [{"model": "cube", "scale": 9}]})");
    const std::string scene = flatScene(
        R"("include": ["parts.json", "deep/more.json"], "materials": {"mine": {"shading": "unlit", "color": "Lime"}},
        "objects": [{"model": "tile", "material": "paint", "position": [-0.5, 0, 0]}, {"model": "tile", "material": "mine", "position": [0.5, 0, 0]}])");
    LoadResult loaded = box.tryLoad(scene);
    REQUIRE(describe(loaded.diagnostics) == "");
    CHECK(draw(loaded.stage).at(16, 32) == Pixel{0x33, 0x66, 0x99});
    CHECK(draw(loaded.stage).at(48, 32) == green);
    CHECK(draw(box.load(scene, {"materials.paint.color=blue"})).at(16, 32) == Pixel{0, 0, 0x99});

    box.write("deep/more.json", "{\"materials\": {\n\"paint\": {\"color\": \"rde\"}}}");
    CHECK(loaded.files.changed());
    CHECK(contains(describe(box.tryLoad(scene).diagnostics), "deep/more.json:2:20: error"));
    box.write("deep/more.json", R"({"include": ["../parts.json"]})");
    CHECK(contains(describe(box.tryLoad(scene).diagnostics), "parts.json -> more.json -> parts.json"));
}

TEST_CASE("a camera and a light ride on their parents, seen or not, and lookAt aims") {
    const Sandbox box;
    Animator animator(box.load(R"({
        "camera": {"parent": "cart", "position": [0, 1, 2], "lookAt": "mark"},
        "lights": [{"type": "spot", "parent": "cart", "position": [1, 0, 0], "direction": [0, 0, -1]}],
        "objects": [{"name": "turret", "model": "cube", "position": [0, 0, 5], "scale": 2, "lookAt": "mark"},
                    {"name": "cart", "visible": false, "rotation": [0, 90, 0]},
                    {"position": [0, 4, 0], "children": [{"name": "mark", "position": [0, 0, 5], "lookAt": "turret"}]}],
        "animation": {"tracks": [{"target": "objects.cart.position.x", "rate": 10}, {"target": "objects.mark.position.x", "rate": 3}]}})"));
    animator.frame({.size = {8, 8}});
    const Frame& frame = animator.frame({.time = 1, .size = {8, 8}});
    CHECK(numbersOf(frame.view.eye) == Close{{12, 1, 0}});
    CHECK(numbersOf(frame.viewpoint.target) == Close{{3, 4, 5}});
    CHECK(numbersOf(frame.lights[0].position) == Close{{10, 0, -1}});
    CHECK(numbersOf(frame.lights[0].direction) == Close{{-1, 0, 0}});
    CHECK(numbersOf(frame.items[0].matrix[2]) == Close{{1.2, 1.6, 0, 0}});
    CHECK(frame.items[0].matrix[0].y == doctest::Approx(0));

    Animator pointed(box.load(
        R"({"camera": {"position": [0, 0, 9], "lookAt": [1, 2, 3]}, "objects": [{"model": "cube"}]})"));
    CHECK(numbersOf(pointed.frame({.size = {8, 8}}).viewpoint.target) == Close{{1, 2, 3}});
}

TEST_CASE("a sky around the camera casts no shadow, nor does an object that is told not to") {
    const Sandbox box;
    const auto middle = [&](std::string_view other) {
        return draw(
                   box.load(flatScene(fmt::format(
                       R"("lights": [{{"direction": [1, 0, -1], "shadows": true}}], "objects": [{{"model": "quad"}}{}])",
                       other))))
            .centre();
    };
    const Pixel lit = middle("");
    CHECK(middle(R"(, {"model": "cube", "position": [-2, 0, 2]})").r < lit.r - 30);
    CHECK(middle(R"(, {"model": "cube", "position": [-2, 0, 2], "castShadow": false})") == lit);
    CHECK(middle(R"(, {"model": "cube", "scale": 12, "material": {"cull": "front"}})") == lit);
    CHECK(middle(R"(, {"model": "cube", "scale": 12, "material": {"cull": "front"}, "castShadow": true})").r <
          lit.r - 30);
}

TEST_CASE("a texture repeats, and a track moves it") {
    const Sandbox box;
    box.writeCorners();
    const auto stage = box.load(flatScene(
        R"("materials": {"m": {"shading": "unlit", "texture": {"file": "corners.png", "filter": "nearest", "repeat": [2, 1]}}},
        "objects": [{"model": "quad", "scale": 2, "material": "m"}], "animation": {"tracks": [{"target": "materials.m.texture.offset.y", "rate": 0.5}]})"));
    CHECK(draw(stage).quarters() == std::array{green, red, yellow, blue});
    CHECK(draw(stage, {.time = 1}).quarters() == std::array{yellow, blue, green, red});
}

TEST_CASE("the environment may be a cube map, turns about Y, and can be sampled in either form") {
    const Sandbox box;
    for (const auto& [name, color] : {std::pair("px", 0xff0000ffU), std::pair("nx", 0x00ff00ffU),
                                      std::pair("y", 0x000000ffU), std::pair("pz", 0xffffffffU)})
        box.writePng(name + std::string(".png"), 2, std::vector<std::uint32_t>(4, color));
    box.writeCorners();
    const std::string sky =
        R"("window": {"size": [64, 64]}, "toneMapping": "none", "camera": {"position": [0, 0, 1]}, "projection": {"fov": 40},
        "environment": {"files": ["px.png", "nx.png", "y.png", "y.png", "pz.png", "y.png"]})";
    CHECK(draw(box.load('{' + sky + '}')).centre() == black);
    CHECK(draw(box.load('{' + sky + '}', {"environment.rotation=90"})).centre() == red);
    CHECK(draw(box.load('{' + sky + '}', {"environment.rotation=-90"})).centre() == green);
    // A cube map is seen from inside, so a face is mirrored.
    const Picture face =
        draw(box.load('{' + sky + '}', {"environment.files[5]=corners.png", "projection.fov=88"}));
    CHECK(std::array{face.at(4, 4), face.at(59, 4), face.at(4, 59)} == std::array{green, red, yellow});

    box.write("a.frag", R"(#version 330
        uniform samplerCube a; uniform sampler2D b; out vec4 c; void main() { c = vec4(texture(a, vec3(1, 0, 0)).r, texture(b, vec2(0.25, 0.5)).g, 0, 1); })");
    const std::string pass =
        R"("passes": [{"fragment": "a.frag", "textures": {"a": "$environment", "b": "$environment"}}])";
    CHECK(draw(box.load('{' + sky + ',' + pass + '}', {"environment.visible=false"})).centre() == yellow);

    // With no image, it is the studio that the sky shows.
    box.write("b.frag", "#version 330\nuniform samplerCube envMap; in vec3 direction; out vec4 c; void "
                        "main() { c = texture(envMap, direction); }");
    const std::string upward =
        R"({"window": {"size": [64, 64]}, "toneMapping": "linear", "camera": {"position": [0, 0, 0], "target": [-1, 1, 1]}, )";
    const Picture shown = drawFloats(box, upward + R"("environment": {"visible": true}})");
    const Picture sampled = drawFloats(box, upward + R"("passes": [{"fragment": "b.frag"}]})");
    for (const int y : {2, 20, 40, 60})
        CHECK(sampled.numbersAt(30, y) == Close{shown.numbersAt(30, y).numbers, 0.03});
}

} // namespace diorama::test
