#include "support/drawing.hpp"

namespace diorama::test {
namespace {

constexpr std::string_view cornersMaterial =
    R"({"shading": "unlit", "texture": {"file": "corners.png", "filter": "nearest"}})";

Picture drawObjects(const std::string& objects, const Settings& settings = {}) {
    const Sandbox box;
    box.writeCorners();
    return draw(box.load(
        flatScene(fmt::format(R"("materials": {{"t": {}, "w": {{"shading": "unlit"}}}}, "objects": [{}])",
                              cornersMaterial, objects)),
        settings));
}

} // namespace

TEST_CASE("every cube face shows the whole image, upright and unmirrored") {
    for (const auto& [eye, up] :
         {std::pair("0,0,5", "0,1,0"), std::pair("5,0,0", "0,1,0"), std::pair("0,0,-5", "0,1,0"),
          std::pair("-5,0,0", "0,1,0"), std::pair("0,5,0", "0,0,-1"), std::pair("0,-5,0", "0,0,1")}) {
        INFO(eye);
        const Picture picture =
            drawObjects(R"({"model": "cube", "material": "t"})",
                        {fmt::format("camera.position={}", eye), fmt::format("camera.up={}", up)});
        CHECK(picture.quarters() == uprightCorners);
        CHECK(picture.extent() == Close{{16, 47, 16, 47}});
        CHECK(picture.count(red) == 16 * 16);
    }
}

TEST_CASE("the other shapes show the image upright from the front") {
    for (const char* shape : {"quad", "sphere", "cylinder", "screen"})
        CHECK_MESSAGE(drawObjects(fmt::format(R"({{"model": "{}", "material": "t"}})", shape)).quarters() ==
                          uprightCorners,
                      shape);
    CHECK(drawObjects(R"({"model": "plane", "material": "t", "rotation": [90, 0, 0]})").quarters() ==
          uprightCorners);
    CHECK(drawObjects(R"({"model": "screen", "material": "t", "position": [9, 9, 9]})",
                      {"camera.position=3,4,-5"})
              .count(yellow) == 32 * 32);
}

TEST_CASE("the example square is square in a wide picture, and turns anticlockwise") {
    const auto stage = Loader().load({repository() / "scenes/square.json", {"window.samples=1"}}).stage;
    // Half its side is 0.5 / (2 * tan 22.5) * 300 = 181.07 pixels.
    const Picture start = draw(stage);
    CHECK(start.extent() == Close{{419, 780, 119, 480}});
    CHECK(start.at(419, 480) == red);
    CHECK(draw(stage, {.time = 0.9}).at(780, 480) == red);
}

TEST_CASE("the example door is textured in perspective") {
    const Sandbox box;
    box.writeCorners();
    const Picture picture =
        draw(Loader()
                 .load({repository() / "scenes/door.json",
                        {"window.samples=1",
                         "objects.door.material=" + replaced(std::string(cornersMaterial), "corners.png",
                                                             (box / "corners.png").string())}})
                 .stage);
    // The edges are at 640 - 360 * f * 0.5 / 1.6 and 640 + 360 * f * 0.5 / 2.1, and the texture's middle is
    // at x = 0.
    CHECK(picture.extent() == Close{{368, 846, 88, 631}, 1});
    CHECK(picture.at(639, 300) == red);
    CHECK(picture.at(640, 300) == green);
}

TEST_CASE("culling, winding and mirroring") {
    const std::string behind = R"({"model": "quad", "material": "w", "rotation": [0, 180, 0]})";
    CHECK(drawObjects(behind).centre() == black);
    CHECK(drawObjects(behind, {"materials.w.cull=none"}).centre() == white);
    CHECK(drawObjects(behind, {"materials.w.cull=front"}).centre() == white);
    CHECK(drawObjects(behind, {R"(objects.0.model={"shape": "quad", "winding": "cw"})"}).centre() == white);
    // Mirrored, the near face still shows; inside out, the far one does.
    CHECK(drawObjects(R"({"model": "cube", "material": {"shading": "normals"}, "scale": [-1, 1, 1]})")
              .centre() == Pixel{128, 128, 255});
    CHECK(drawObjects(R"({"model": "cube", "material": "t", "scale": [-1, 1, 1]})").quarters() ==
          std::array{green, red, yellow, blue});
    CHECK(drawObjects(R"({"model": {"shape": "cube", "winding": "cw"}, "material": "t"})").quarters() ==
          std::array{green, red, yellow, blue});
}

TEST_CASE("inline meshes draw in all six topologies") {
    // The corners of a square, on pixel centres 16 and 48.
    const auto drawn = [](const char* topology, const char* indices) {
        return drawObjects(fmt::format(
            R"({{"material": "w", "position": [0.015625, -0.015625, 0], "model": {{"topology": "{}", "indices": [{}],
            "positions": [[-0.5, -0.5, 0], [0.5, -0.5, 0], [0.5, 0.5, 0], [-0.5, 0.5, 0]]}}}})",
            topology, indices));
    };
    CHECK(drawn("triangles", "0, 1, 2, 2, 3, 0").count(white) == 32 * 32);
    CHECK(drawn("triangleStrip", "0, 1, 3, 2").count(white) == 32 * 32);
    CHECK(drawn("triangleFan", "0, 1, 2, 3").count(white) == 32 * 32);
    const auto sides = [](const Picture& p) {
        return std::array{p.at(32, 48), p.at(48, 32), p.at(32, 16), p.at(16, 32)};
    };
    CHECK(sides(drawn("lines", "0, 1, 2, 3")) == std::array{white, black, white, black});
    CHECK(sides(drawn("lineStrip", "0, 1, 2, 3")) == std::array{white, white, white, black});
    CHECK(drawn("points", "0, 1, 2, 3").count(white) == 4 * 9);
}

TEST_CASE("depth and blending") {
    const std::string layers =
        R"({"model": "quad", "position": [0, 0, 1], "material": {"shading": "unlit", "color": "#ff000080"}},
                                  {"model": "quad", "material": {"shading": "unlit", "color": "#0000ff"}})";
    CHECK(drawObjects(layers).centre() == red);
    CHECK(drawObjects(layers, {"objects.0.material.depthWrite=false"}).centre() == blue);
    CHECK(drawObjects(layers, {"objects.1.material.depthTest=false"}).centre() == blue);
    CHECK(drawObjects(layers, {"objects.0.visible=false"}).centre() == blue);
    CHECK(drawObjects(layers, {"objects.0.material.blend=alpha"}).centre() == Pixel{128, 0, 127});
    CHECK(drawObjects(layers, {"objects.0.material.blend=add"}).centre() == Pixel{128, 0, 255});
    // Both blended, the far one must be drawn first although it is listed last.
    CHECK(
        drawObjects(layers, {"objects.0.material.blend=alpha", "objects.1.material.blend=alpha"}).centre() ==
        Pixel{128, 0, 127});

    const Picture clear = drawObjects(layers, {"background=#0000"});
    CHECK(clear.centre() == red);
    CHECK(clear.at(0, 0).a == 0);
}

TEST_CASE("multisampling covers an edge pixel in part, and wireframe leaves faces empty") {
    const std::string halfPixelOver = R"({"model": "quad", "material": "w", "position": [0.015625, 0, 0]})";
    CHECK(drawObjects(halfPixelOver, {"window.samples=8"}).at(48, 32) == Pixel{128, 128, 128});
    const Picture wires = drawObjects(halfPixelOver, {"materials.w.wireframe=true"});
    CHECK(wires.at(48, 32) == white);
    CHECK(wires.at(40, 24) == black);
}

TEST_CASE("texture options") {
    const auto sampled = [](const std::string& options, double u, double scale = 0) {
        const Sandbox box;
        box.writePng("t.png", 2, {0x000000ff, 0x808080ff, 0xffffffff, 0xffffffff});
        const std::string uvs = fmt::format("[{0}, 0.25], [{1}, 0.25], [{0}, 0.25]", u, u + scale);
        return draw(
                   box.load(flatScene(fmt::format(
                       R"("objects": [{{"model": {{"positions": [[-1, -1, 0], [3, -1, 0], [-1, 3, 0]], "uvs": [{}]}},
            "material": {{"shading": "unlit", "texture": {{"file": "t.png", {}}}}}}}])",
                       uvs, options))))
            .centre()
            .r;
    };
    CHECK(sampled(R"("filter": "linear")", 0.5) == 64);
    CHECK(sampled(R"("filter": "nearest")", 0.6) == 128);
    CHECK(sampled(R"("wrap": "repeat")", 1.25) == 0);
    CHECK(sampled(R"("wrap": "clamp")", 2.25) == 128);
    CHECK(sampled(R"("wrap": "mirror")", 1.75) == 0);
    CHECK(sampled(R"("flipY": true)", 0.25) == 255);
    CHECK(sampled(R"("srgb": true)", 0.75) == 55);
    CHECK(std::abs(sampled(R"("mipmaps": true)", 0, 1000) - 160) <= 1);
    CHECK(std::abs(sampled(R"("srgb": true)", 0, 1000) - 141) <= 1); // (0 + 0.216 + 1 + 1) / 4 of the light.
    CHECK(sampled(R"("mipmaps": false)", 0, 1000) <= 128);
}

TEST_CASE("5,000 km from the origin, the picture is the one at the origin") {
    const auto at = [](double x) {
        return drawObjects(
            fmt::format(
                R"({{"model": "cube", "material": "t", "position": [{0}, 0, 0], "rotation": [20, 30, 0]}},
            {{"material": "w", "model": {{"positions": [[{1}, 0.6, 0], [{2}, 0.6, 0], [{1}, 0.9, 0]]}}}})",
                x, x + 0.125, x + 0.375),
            {fmt::format("camera.position={},0,5", x + 0.0625),
             fmt::format("camera.target={},0,0", x + 0.0625)});
    };
    const Picture home = at(0);
    CHECK(home.count(white) > 30);
    CHECK(at(5e6).data == home.data);
}

} // namespace diorama::test
