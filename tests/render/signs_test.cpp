// Text, lines, the overlay, fading, and copies in colours of their own.
#include "assets/text/typeset.hpp"
#include "base/text.hpp"
#include "platform/fonts.hpp"
#include "support/drawing.hpp"
#include "support/gltf_builder.hpp"
#include "support/moment.hpp"
#include "support/process.hpp"

namespace diorama::test {
namespace {

Picture drawFlat(const Sandbox& box, const std::string& members, double time = 0,
                 const Settings& settings = {}) {
    return draw(box.load(flatScene(members), settings), {.time = time});
}

/// In pixels, of white on black.
double inkIn(const Picture& picture) {
    double ink = 0;
    for (std::size_t i = 0; i < picture.data.size(); i += 4)
        ink += picture.data[i] / 255.0;
    return ink;
}

std::vector<int> glyphsOf(const Typeset& typeset, std::size_t text) {
    std::vector<int> parts;
    for (const SetGlyph& glyph : typeset.texts[text].lines[0])
        parts.push_back(glyph.field >= 0 ? -2 : glyph.part);
    return parts;
}

// From DejaVu Sans's own tables, in 2048ths of an em.
constexpr double lineInUnits = 1901 + 483;
constexpr double stemOfI = 202;
constexpr double heightOfI = 1493;

} // namespace

TEST_CASE("a glyph has its true area, from a caption to a close-up, with one sample") {
    const Sandbox box;
    for (const double size : {0.2, 0.37, 1.0, 2.0}) {
        const double pixels = size * 32 / lineInUnits;
        const Picture picture = drawFlat(
            box, fmt::format(
                     R"("objects": [{{"model": {{"text": "I", "size": {}}}, "position": [0.011, 0.02, 0]}}])",
                     size));
        CHECK(Close{{inkIn(picture) / (stemOfI * heightOfI * pixels * pixels)}} == Close{{1}, 0.01});
    }
    // A round glyph keeps its area at every size, as curves and as the triangles that a user's shader gets.
    box.write("white.frag", "void main() { gl_FragColor = vec4(1); }");
    const auto inkOfO = [&](double size, const std::string& material, int samples) {
        const std::string object = fmt::format(
            R"("objects": [{{"model": {{"text": "O", "size": {}}}, "material": {{{}}}}}])", size, material);
        return inkIn(drawFlat(box, object, 0, {fmt::format("window.samples={}", samples)})) / (size * size);
    };
    CHECK(Close{{inkOfO(0.3, "", 1) / inkOfO(2, "", 1),
                 inkOfO(2, R"("fragment": "white.frag")", 4) / inkOfO(2, "", 1)}} == Close{{1, 1}, 0.02});

    // Two thousand times as large as the picture, the corner of the I is still a corner.
    const double unit = 4000 / lineInUnits;
    const Picture corner = drawFlat(
        box,
        fmt::format(
            R"("objects": [{{"model": {{"text": "I", "size": 4000, "align": "left"}}, "position": [{}, {}, 0]}}])",
            -201 * unit, (1901 - lineInUnits / 2 - heightOfI) * unit));
    CHECK(corner.quarters() == std::array{black, black, black, white});
    CHECK(corner.count({255, 255, 255, 255, 8}) == 32 * 32);
}

TEST_CASE("text is upright, aligned, unlit, and takes its material's colour") {
    const Sandbox box;
    const Picture picture = drawFlat(
        box,
        R"("objects": [{"model": {"text": "L\n█", "size": 0.9, "align": "left"}, "material": {"color": "red"}}])");
    CHECK(picture.at(40, 48) == red);
    CHECK(picture.at(35, 14) == red); // The L's stem, its foot, and the space over that.
    CHECK(picture.at(42, 25) == red);
    CHECK(picture.at(42, 14) == black);
    CHECK(inkIn(picture.cropped({31, 64})) == 0);
    const Picture right =
        drawFlat(box, R"("objects": [{"model": {"text": "█", "size": 1, "align": "right"}}])");
    CHECK(right.at(30, 32) == white);
    CHECK(right.at(34, 32) == black);
    CHECK(
        Moment(R"({"objects": [{"name": "a", "model": {"text": "Version\n1.0"}}]})").copiesOf("a")[0].text ==
        "Version\n1.0");
}

TEST_CASE("a field shows its value at each time, as the same text written out would") {
    const Sandbox box;
    const auto stage =
        box.load(flatScene(R"("objects": [{"model": {"text": "{time * 10:.1f}%", "size": 0.5}}])"));
    for (const auto& [time, text] : {std::pair(0.25, "2.5%"), std::pair(12.34, "123.4%")})
        CHECK(draw(stage, {.time = time}).data ==
              drawFlat(box, fmt::format(R"("objects": [{{"model": {{"text": "{}", "size": 0.5}}}}])", text))
                  .data);
}

TEST_CASE("text is shaped: kerned, joined, ordered right to left, and from other fonts where it must be") {
    FileSet files;
    const Typeset set = typesetTexts(std::array{FontSource{platform::findDejaVu("DejaVuSans.ttf")}},
                                     std::array<TextToSet, 8>{{{0, "AV"},
                                                               {0, "AH"},
                                                               {0, "aאב \x01"},
                                                               {0, "א"},
                                                               {0, "ببب"},
                                                               {0, "中"},
                                                               {0, "\U0010FFFD"},
                                                               {0, "ב"}}},
                                     files);
    CHECK(set.texts[0].lines[0][0].advance < set.texts[1].lines[0][0].advance - 0.03);
    const std::vector<int> mixed = glyphsOf(set, 2);
    CHECK(std::vector(mixed.begin() + 1, mixed.end()) ==
          std::vector{-2, -1, glyphsOf(set, 7)[0], glyphsOf(set, 3)[0]});
    const std::vector<int> joined = glyphsOf(set, 4);
    CHECK(std::set(joined.begin(), joined.end()).size() == 3);
    CHECK(set.texts[5].missing.empty());
    CHECK(Close{{set.texts[5].lines[0][0].advance}} == Close{{1}, 0.01});
    CHECK(set.texts[6].missing == U"\U0010FFFD");

    const Sandbox box;
    const auto inkOf = [&](const std::string& font) {
        return inkIn(
            drawFlat(box, R"("objects": [{"model": {"text": "I", "size": 1, "font": ")" + font + "\"}}]"));
    };
    fs::copy(platform::findDejaVu("DejaVuSans-Bold.ttf"), box / "own.ttf");
    CHECK(inkOf("own.ttf") > 1.5 * inkOf("DejaVu Sans"));
    CHECK(inkOf("own.ttf") == inkOf("DejaVu Sans Bold"));
}

TEST_CASE("a line has its width in pixels at any distance, and is cut at the near plane") {
    const Sandbox box;
    const auto drawLine = [&](const std::string& points) {
        return draw(box.load(
            R"({"window": {"size": [64, 64], "samples": 1}, "background": "#000", "camera": {"position": [0, 0, 2]},
            "projection": {"fov": 90, "near": 0.1}, "objects": [{"model": {"width": 6, "line": )" +
            points + "}}]}"));
    };
    for (const char* points : {"[[-1, 0, 0], [1, 0, 0]]", "[[-50, 0, -98], [0, 0, -98], [1, 0, 0]]"}) {
        const Picture picture = drawLine(points);
        CHECK(picture.extent() == Close{{13, 50, 29, 34}});
        CHECK(picture.at(13, 29) == black); // Its ends are round.
    }
    CHECK(drawLine("[[0, -1, -2], [0, -1, 10]]").extent() == Close{{29, 34, 37, 63}});
}

TEST_CASE("a frustum is its camera's view volume, as that changes") {
    const Moment moment(R"({"camera": {"position": [0, 9, 9]}, "objects": [{"model": {"frustum": "eye"}}],
        "cameras": {"eye": {"position": [1, 0, 0], "target": [5, 0, 0], "fov": "=45 * time", "near": 1, "far": "=1 + time"}}})",
                        2);
    const Item& item = moment.frame().items.at(0);
    std::set<std::array<long, 3>> corners;
    for (const glm::vec3& position : moment.frame().verticesOf(item).positions) {
        const Vec3 point = transformPoint(item.matrix, position) * 1000.0;
        corners.insert(
            {std::lround(point.x), std::lround(std::abs(point.y)), std::lround(std::abs(point.z))});
    }
    CHECK(corners == std::set<std::array<long, 3>>{{1000, 0, 0}, {2000, 1000, 2000}, {4000, 3000, 6000}});
}

TEST_CASE("the overlay lies over the finished picture, in units of half its height") {
    const Sandbox box;
    box.write("invert.frag", "uniform sampler2D scene; varying vec2 uv; void main() { gl_FragColor = "
                             "vec4(1.0 - texture2D(scene, uv).rgb, 0); }");
    const std::string json =
        R"({"window": {"size": [80, 40]}, "background": "#000", "passes": [{"fragment": "invert.frag"}], "objects": [
        {"model": "cube", "position": [0, 0, 0], "material": {"shading": "unlit", "color": "yellow"},
         "children": [{"model": "quad", "overlay": true, "position": [1.5, 0.5, 0], "material": {"color": "red"}}], "rotation": [20, 30, 40]},
        {"model": "quad", "overlay": true, "position": [1.75, 0.75, 0], "scale": 0.5, "material": {"color": "lime"}}]})";
    const Picture picture = draw(box.load(json));
    CHECK(picture.count(red) == 300);
    CHECK(picture.count(green) == 100);
    CHECK(std::array{picture.at(60, 19), picture.at(79, 0), picture.at(59, 19), picture.centre()} ==
          std::array{red, green, white, blue});
    // It moves neither the camera nor anything under it.
    const Picture plain = draw(box.load(json, {"objects.#1.visible=false", "objects.#2.visible=false",
                                               "objects.#1.overlay=false", "objects.#2.overlay=false"}));
    CHECK(picture.cropped({60, 40}).data == plain.cropped({60, 40}).data);
}

TEST_CASE("opacity fades an object with its children, whatever shades them") {
    const Sandbox box;
    box.write("opaque.frag", "void main() { gl_FragColor = vec4(0, 1, 0, 0.1); }");
    box.write("blended.frag", "void main() { gl_FragColor = vec4(0, 0, 1, 0.5); }");
    GltfBuilder gltf;
    gltf.addSquare();
    gltf.merge(
        R"({"extensionsUsed": ["KHR_materials_unlit"], "materials": [{"pbrMetallicRoughness": {"baseColorFactor": [1, 0, 0, 1]}, "extensions": {"KHR_materials_unlit": {}}}]})");
    gltf.primitive()["material"] = 0;
    gltf.write(box);
    const auto stage = box.load(flatScene(R"("objects": [{"opacity": "=time", "children": [
        {"model": "model.gltf", "position": [-0.5, 0.5, 0]}, {"model": "quad", "position": [0.5, 0.5, 0], "material": {"fragment": "opaque.frag"}},
        {"model": "quad", "position": [-0.5, -0.5, 0], "material": {"fragment": "blended.frag", "blend": "alpha"}},
        {"model": "quad", "position": [0.5, -0.5, 0], "opacity": 0.5, "material": {"shading": "unlit"}}]}])"));
    CHECK(draw(stage, {.time = 1}).quarters() ==
          std::array<Pixel, 4>{red, green, {0, 0, 128}, {128, 128, 128}});
    CHECK(draw(stage, {.time = 0.4}).quarters() ==
          std::array<Pixel, 4>{{{102, 0, 0}, {0, 102, 0}, {0, 0, 51}, {51, 51, 51}}});
    CHECK(draw(stage, {.time = 0}).count(black) == 64 * 64);
}

TEST_CASE("a shadow fades with its object") {
    const auto stage = Sandbox().load(flatScene(R"("toneMapping": "linear", "environment": {"intensity": 0},
        "lights": [{"direction": [-1, 0, -1], "shadows": true}],
        "objects": [{"model": "quad", "scale": 2, "material": {"roughness": 1}}, {"model": "quad", "position": [0.8, 0, 0.8], "opacity": "=time"}])"));
    const auto lightAt = [&](double opacity) {
        return static_cast<double>(draw(stage, {.time = opacity}).centre().r);
    };
    CHECK(lightAt(1) == 0);
    CHECK(Close{{lightAt(0.5) / lightAt(0)}} == Close{{0.5}, 0.15});
}

TEST_CASE("copies in colours of their own are one draw, and look as separate objects do") {
    const Sandbox box;
    const std::string copies = flatScene(
        R"*("objects": [{"each": 4, "model": "sphere", "scale": 0.9, "position": "=vec3(index % 2, floor(index / 2), 0.5) - 0.5",
        "material": {"color": "=vec3(index / 4, 0.5, 1)", "roughness": "=0.2 + index / 5", "metallic": "=index % 2", "emissive": [0, "=index / 8", 0]}}])*");
    std::string separate;
    for (int i = 0; i < 4; ++i)
        separate += fmt::format(
            R"({{"model": "sphere", "scale": 0.9, "position": [{}, {}, 0], "material": {{"color": [{}, 0.5, 1], "roughness": {}, "metallic": {}, "emissive": [0, {}, 0]}}}},)",
            i % 2 - 0.5, (i < 2 ? 0 : 1) - 0.5, i / 4.0, 0.2 + i / 5.0, i % 2, i / 8.0);
    CHECK(Moment(copies).frame().drawCount() == 1);
    const Picture one = draw(box.load(copies));
    const Picture many = drawFlat(box, R"("objects": [)" + separate + ']');
    for (int i = 0; i < 64 * 64; i += 7)
        REQUIRE(one.at(i % 64, i / 64) == many.at(i % 64, i / 64));
}

TEST_CASE("a uniform takes a formula of its copy, a parameter by its name, or one as a source") {
    const Sandbox box;
    box.write("a.frag", "uniform float level, u_gain, other; void main() { gl_FragColor = vec4(level, "
                        "u_gain, other, 1) * float(SCALE); }");
    const Picture picture = drawFlat(
        box,
        R"("params": {"gain": "=time / 10", "n": 0.2}, "objects": [{"grid": {"count": [2, 2, 1], "spacing": 1}, "model": "quad",
        "material": {"fragment": "a.frag", "defines": {"SCALE": "=n * 5"}, "uniforms": {"level": "=index / 3", "other": "$params.n"}}}])",
        4);
    CHECK(picture.quarters() ==
          std::array<Pixel, 4>{{{170, 102, 51}, {255, 102, 51}, {0, 102, 51}, {85, 102, 51}}});
}

TEST_CASE("inspect tells what each formula gave, a model's names, and every file that was read") {
    const Sandbox box;
    box.write("t.csv", "x\n3\n4");
    box.write("inner.json", R"({"objects": [{"name": "bit", "model": "cube"}]})");
    fs::copy(repository() / "assets/robot.glb", box / "robot.glb");
    box.write(
        "s.json",
        R"*({"params": {"k": 2}, "data": {"t": "t.csv"}, "objects": [{"name": "a", "model": "robot.glb", "each": "=k",
        "position": [0, "=k * time + data.t.x.min", 0]}, {"model": "inner.json"}]})*");
    const auto report =
        nlohmann::json::parse(runDiorama(box, {"inspect", "s.json", "--time", "5", "--json"}).out);
    CHECK(report["files"] == nlohmann::json{"inner.json", "robot.glb", "s.json", "t.csv"});
    CHECK(report["formulas"][0]["path"] == "objects.a.each");
    CHECK(report["formulas"][1]["path"] == "objects.a.position[1]");
    CHECK(report["formulas"][1]["value"] == 13);
    CHECK(report["objects"][0]["clips"] == nlohmann::json{"idle", "walk", "run", "wave"});
    CHECK(report["objects"][0]["parts"] == nlohmann::json{"body"});
    CHECK(report["objects"][0]["bones"].size() == 12);
    CHECK(report["objects"][2]["parts"] == nlohmann::json{"bit"});
    CHECK(contains(runDiorama(box, {"inspect", "s.json", "--time", "5"}).out,
                   "=k * time + data.t.x.min\n    gives 13\n"));
}

} // namespace diorama::test
