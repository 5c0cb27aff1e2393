#include "render/renderer.hpp"
#include "support/drawing.hpp"

namespace diorama::test {

TEST_CASE("tiles cover each pixel once, start small in the middle, and follow the time that they take") {
    for (const Size size : {Size{1280, 720}, Size{33, 700}, Size{5, 3}})
        for (const double secondsPerPixel : {1e-9, 1e-5, 1.0}) {
            Tiler tiler;
            std::vector<Tile> tiles;
            for (int frame = 0; frame < 2; ++frame) {
                std::vector<int> covered(size.pixels());
                tiles.clear();
                tiler.start(size);
                while (const std::optional<Tile> tile = tiler.next()) {
                    const double seconds = secondsPerPixel * static_cast<double>(tile->size.pixels());
                    CHECK((seconds <= 1.1 * Tiler::secondsPerTile || tile->size.pixels() <= 1024 ||
                           size.width < 64));
                    if (frame == 0 && tiles.empty() && size.width == 1280)
                        CHECK((tile->corner == glm::ivec2(640, 352) && tile->size == Size{32, 32}));
                    for (int y = 0; y < tile->size.height; ++y)
                        for (int x = 0; x < tile->size.width; ++x)
                            ++covered.at((tile->corner.y + y) * size.width + tile->corner.x + x);
                    tiles.push_back(*tile);
                    tiler.took(seconds);
                }
                CHECK(std::ranges::count(covered, 1) == size.pixels());
            }
            if (secondsPerPixel == 1e-9)
                CHECK(tiles.size() == 1);
        }
}

TEST_CASE("a frame drawn in tiles is the frame drawn whole, and only a user's loop is drawn so") {
    const Sandbox box;
    box.write("loop.frag", R"(varying vec2 uv; uniform int turns;
        void main() { float sum = 0.0; for (int i = 0; i < turns; ++i) sum += sin(uv.x * 40.0 + gl_FragCoord.y * float(i));
                      gl_FragColor = vec4(fract(sum), abs(dFdx(sum)), abs(dFdy(sum)), 0.7); })");
    const std::string scene =
        R"({"window": {"size": [301, 203]}, "background": "#2468", "lights": [{"shadows": true}],
        "objects": [{"model": "plane", "scale": 3}, {"model": "torus", "rotation": [60, 0, 0],
                     "material": {"fragment": "loop.frag", "blend": "alpha", "uniforms": {"turns": 3}}}, {"model": "cone"}]})";
    for (const char* samples : {"window.samples=1", "window.samples=4"}) {
        const auto stage = box.load(scene, {samples});
        int tiles = 0;
        Pacer pacer;
        pacer.onPiece = [&](const Surface& /*suspect*/, double /*seconds*/) { ++tiles; };
        CHECK(draw(stage, {}, &pacer).data == draw(stage).data);
        CHECK(tiles > 3);

        tiles = 0;
        draw(box.load(scene, {"objects[1].material={}"}), {}, &pacer);
        CHECK(tiles == 0);
    }
}

} // namespace diorama::test
