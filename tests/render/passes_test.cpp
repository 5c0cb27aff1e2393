// What passes draw, against values worked out here.
#include "support/drawing.hpp"

namespace diorama::test {
namespace {

std::string passes(std::string_view list, std::string_view more = "") {
    return flatScene(fmt::format(R"({}"passes": [{}])", more, list));
}

/// Red and green above, blue and yellow below, where `up` is true in the upper half.
constexpr std::string_view cornerColor = "vec4 corner(bool right, bool up) { return up ? vec4(!right, right, "
                                         "0, 1) : vec4(right, right, !right, 1); }\n";

struct Shader {
    std::string key;
    std::string text;
};

const std::vector<Shader> writers{
    {"fragment",
     "#version 330\n@out vec4 c; void main() { c = corner(gl_FragCoord.x > 32.0, gl_FragCoord.y > 32.0); }"},
    {"fragment", "@void main() { gl_FragColor = corner(gl_FragCoord.x > 32.0, gl_FragCoord.y > 32.0); }"},
    {"fragment", "@void mainImage(out vec4 c, vec2 p) { c = corner(p.x > 32.0, p.y > 32.0); }"},
    {"fragment", "#version 450\n#pragma diorama vulkan\n@layout(location = 0) out vec4 c;\n"
                 "void main() { c = corner(gl_FragCoord.x > 32, gl_FragCoord.y < 32); }"},
    {"compute", "#version 450\n#pragma diorama opengl\n@layout(local_size_x = 8, local_size_y = 8) in; "
                "layout(rgba32f) uniform image2D result;\n"
                "void main() { ivec2 p = ivec2(gl_GlobalInvocationID); imageStore(result, p, corner(p.x >= "
                "32, p.y >= 32)); }"},
    {"compute", "#version 450\n@layout(local_size_x = 5, local_size_y = 7) in; layout(set = 0, binding = 0, "
                "rgba8) uniform image2D result;\n"
                "void main() { ivec2 p = ivec2(gl_GlobalInvocationID); imageStore(result, p, corner(p.x >= "
                "32, p.y < 32)); }"},
};

const std::vector<Shader> readers{
    {"fragment", "#version 330\nuniform sampler2D s; out vec4 c; void main() { c = texelFetch(s, "
                 "ivec2(gl_FragCoord), 0); }"},
    {"fragment",
     "#version 330\nuniform sampler2D s; in vec2 uv; out vec4 c; void main() { c = texture(s, uv); }"},
    {"fragment", "uniform sampler2D s; void main() { gl_FragColor = texture2D(s, gl_FragCoord.xy / 64.0); }"},
    {"fragment", "void mainImage(out vec4 c, vec2 p) { c = texture(iChannel0, p / iResolution.xy); }"},
    {"fragment", "#version 450\nlayout(set = 0, binding = 0) uniform sampler2D s; layout(location = 0) in "
                 "vec2 uv; layout(location = 0) out vec4 c;\n"
                 "void main() { c = min(texture(s, uv), texelFetch(s, ivec2(gl_FragCoord), 0)); }"},
    {"compute",
     "#version 430\nlayout(local_size_x = 8) in; uniform sampler2D s; layout(rgba32f) uniform image2D "
     "result;\n"
     "void main() { ivec2 p = ivec2(gl_GlobalInvocationID); imageStore(result, p, texelFetch(s, p, 0)); }"},
    {"compute",
     "#version 450\nlayout(local_size_x = 8) in; layout(set = 0, binding = 0) uniform sampler2D s;\n"
     "layout(set = 0, binding = 1, rgba32f) uniform image2D result;\n"
     "void main() { ivec2 p = ivec2(gl_GlobalInvocationID); imageStore(result, p, texelFetch(s, p, 0)); }"},
};

} // namespace

TEST_CASE("a post effect is one line, and the objects are drawn before it") {
    const Sandbox box;
    box.write("invert.frag", "uniform sampler2D picture; varying vec2 uv; void main() { gl_FragColor = 1.0 - "
                             "texture2D(picture, uv); }");
    const Picture picture = draw(box.load(passes(
        R"({"fragment": "invert.frag"})",
        R"("objects": [{"model": "quad", "position": [0, 0.5, 0], "material": {"shading": "unlit", "color": "#ff4000"}}], )")));
    CHECK(picture.at(32, 16) == Pixel{0, 191, 255});
    CHECK(picture.at(32, 48) == white);
}

TEST_CASE("every writer's image is upright for every reader, as the picture and on a model") {
    const Sandbox box;
    for (const Shader& writer : writers) {
        INFO(writer.text);
        box.write("w.glsl", replaced(writer.text, "@", cornerColor));
        const std::string first = fmt::format(R"({{"name": "made", "{}": "w.glsl"}})", writer.key);
        CHECK(draw(box.load(passes(first))).quarters() == uprightCorners);
        CHECK(
            draw(
                box.load(passes(
                    first + R"(, {"objects": true})",
                    R"("objects": [{"model": "quad", "scale": 2, "material": {"shading": "unlit", "texture": "$made"}}], )")))
                .quarters() == uprightCorners);
        for (const Shader& reader : readers) {
            INFO(reader.text);
            box.write("r.glsl", reader.text);
            CHECK(draw(box.load(passes(fmt::format(R"({}, {{"{}": "r.glsl"}})", first, reader.key))))
                      .quarters() == uprightCorners);
        }
    }
    box.writeCorners();
    for (const Shader& reader : readers) {
        INFO(reader.text);
        box.write("r.glsl", reader.text);
        CHECK(
            draw(
                box.load(passes(
                    fmt::format(R"({{"{}": "r.glsl"}})", reader.key),
                    R"("objects": [{"model": "quad", "scale": 2, "material": {"shading": "unlit", "texture": {"file": "corners.png", "filter": "nearest"}}}], )")))
                .quarters() == uprightCorners);
    }
}

TEST_CASE("Life after 100 steps is what the processor makes of it") {
    constexpr int side = 32;
    const auto seed = [](int x, int y) { return (x * x * 7 + y * 13 + x * y * 3) % 11 < 4; };
    std::array<std::array<bool, side>, side> cells{};
    for (int i = 0; i < side * side; ++i)
        cells[i / side][i % side] = seed(i % side, i / side);
    for (int step = 0; step < 100; ++step) {
        const auto before = cells;
        for (int i = 0; i < side * side; ++i) {
            int around = 0;
            for (int n = 0; n < 9; ++n)
                around += before[(i / side + n / 3 + side - 1) % side][(i + n % 3 + side - 1) % side] ? 1 : 0;
            cells[i / side][i % side] = around == 3 || (around == 4 && before[i / side][i % side]);
        }
    }

    const Sandbox box;
    box.write("life.frag", R"(#version 330
        uniform sampler2D life; uniform int frame; uniform int iteration; out vec4 c;
        void main() {
            ivec2 p = ivec2(gl_FragCoord);
            float around = 0.0;
            for (int n = 0; n < 9; ++n) around += texelFetch(life, (p + ivec2(n % 3, n / 3) + 31) % 32, 0).r;
            bool lives = around == 3.0 || (around == 4.0 && texelFetch(life, p, 0).r == 1.0);
            c = vec4(frame + iteration == 0 ? (p.x * p.x * 7 + p.y * 13 + p.x * p.y * 3) % 11 < 4 : lives);
        })");
    for (const auto& [repeat, frame] : {std::pair(1, 100), std::pair(101, 0)}) {
        const std::string scene =
            passes(fmt::format(R"({{"name": "life", "fragment": "life.frag", "repeat": {}}})", repeat));
        const Picture picture = draw(box.load(scene, {"window.size=32,32"}), {.time = frame / 60.0});
        int wrong = 0;
        for (int i = 0; i < side * side; ++i)
            wrong += picture.at(i % side, side - 1 - i / side) == (cells[i / side][i % side] ? white : black)
                         ? 0
                         : 1;
        CHECK(wrong == 0);
        CHECK(picture.count(white) > 10);
    }
}

TEST_CASE("a repeated blur reads the scene first and itself after, and gives binomial weights") {
    const Sandbox box;
    box.write("line.frag",
              "void main() { gl_FragColor = vec4(floor(gl_FragCoord.x) == 20.0 ? 256.0 : 0.0); }");
    box.write("blur.frag", R"(#version 330
        uniform sampler2D source; out vec4 c;
        vec4 at(int dx) { return texture(source, (gl_FragCoord.xy + vec2(dx, 0)) / 64.0); }
        void main() { c = (at(-1) + 2.0 * at(0) + at(1)) / 4.0; })");
    const std::string scene = passes(R"({"fragment": "line.frag"}, {"fragment": "blur.frag", "repeat": 4})");
    CHECK(!box.load(scene)->graph.hasState());
    const Picture picture = drawFloats(box, scene);
    const std::array<float, 11> weights{0, 1, 8, 28, 56, 70, 56, 28, 8, 1, 0};
    for (int i = 0; i < 11; ++i)
        CHECK(picture.floatsAt(15 + i, 9).r == doctest::Approx(weights[i]));
}

TEST_CASE("a read sees the last finished write, and zero before any") {
    const Sandbox box;
    box.write("early.frag",
              "uniform sampler2D late; void main() { gl_FragColor = texture2D(late, vec2(0.5)); }");
    box.write("late.frag", "uniform float frame; void main() { gl_FragColor = vec4(frame + 10.0); }");
    box.write("seed.frag", "uniform float frame; void main() { gl_FragColor = vec4(frame + 50.0); }");
    box.write("all.frag", R"(uniform sampler2D early, late, seed; uniform vec2 resolution;
        void main() { gl_FragColor = vec4(texture2D(early, vec2(0.5)).r, texture2D(late, vec2(0.5)).r, texture2D(seed, vec2(0.5)).r + resolution.x, 1); })");
    const std::string scene =
        passes(R"({"name": "early", "fragment": "early.frag"}, {"name": "late", "fragment": "late.frag"},
        {"name": "seed", "fragment": "seed.frag", "once": true}, {"fragment": "all.frag", "scale": 0.25})");
    CHECK(drawFloats(box, scene).numbersAt(5, 5) == Close{{0, 10, 66, 1}, 1e-4});
    CHECK(drawFloats(box, scene, "", 7).numbersAt(5, 5) == Close{{16, 17, 66, 1}, 1e-4});
    CHECK(drawFloats(box, scene, "late", 7).floatsAt(5, 5).r == doctest::Approx(17));
}

TEST_CASE(
    "depth runs from 0 at near to 1 at far, for plain and shadow samplers, with any number of samples") {
    const Sandbox box;
    box.write("depth.frag", R"(#version 330
        uniform sampler2D plain; uniform sampler2DShadow compared; in vec2 uv; out vec4 c;
        void main() { c = vec4(texture(plain, uv).r, texture(compared, vec3(uv, 0.3)), texture(compared, vec3(uv, 0.45)), 1); })");
    const std::string scene = passes(
        R"({"fragment": "depth.frag", "textures": {"plain": "$scene.depth", "compared": "$scene.depth"}})",
        R"("objects": [{"model": "quad", "position": [0, 0.5, 1]}], )");
    for (const char* samples : {R"("samples": 1)", R"("samples": 4)"}) {
        const Picture picture = drawFloats(box, replaced(scene, R"("samples": 1)", samples));
        CHECK(picture.numbersAt(32, 16) == Close{{(4.0 - 1) / (9 - 1), 1, 0, 1}, 1e-5});
        CHECK(picture.numbersAt(32, 48) == Close{{1, 1, 1, 1}, 1e-5});
    }
    const Picture seen =
        drawFloats(box, replaced(scene, R"("orthographic", "height": 2)", R"("perspective")"));
    CHECK(seen.floatsAt(32, 26).r == doctest::Approx(9.0 / 8 * (1 - 1.0 / 4)));
}

TEST_CASE("a pass's material replaces each object's, and its outputs are images by name") {
    const Sandbox box;
    box.write("g.frag", R"(#version 330
        in vec3 normal; in vec3 position; layout(location = 0) out vec4 place; layout(location = 1) out vec3 facing; layout(location = 2) out uint id;
        void main() { place = vec4(position, -2); facing = normal; id = 4000000001u; })");
    box.write("use.frag", R"(#version 330
        uniform sampler2D a, gbufferFacing; uniform usampler2D b; in vec2 uv; out vec4 c;
        void main() { c = vec4(texture(a, uv).z * texture(a, uv).w, texture(gbufferFacing, uv).z, texture(b, uv).r % 1000u, 1); })");
    const Picture picture = drawFloats(
        box,
        passes(
            R"({"name": "gbuffer", "objects": ["upper"], "material": {"fragment": "g.frag"}},
                       {"fragment": "use.frag", "textures": {"a": "$gbuffer.place", "b": "$gbuffer.id"}})",
            R"("objects": [{"name": "upper", "model": "quad", "position": [0, 0.5, 3]}, {"model": "quad", "position": [0, -0.5, 0]}], )"));
    CHECK(picture.numbersAt(32, 16) == Close{{-6, 1, 1, 1}, 1e-3});
    CHECK(picture.numbersAt(32, 48) == Close{{0, 0, 0, 1}});
}

TEST_CASE("a pass has its own camera, projection and background, and tracks reach them and its uniforms") {
    const Sandbox box;
    box.write("gain.frag", "uniform sampler2D s; uniform float gain; varying vec2 uv; void main() { "
                           "gl_FragColor = gain * texture2D(s, uv); }");
    const auto stage = box.load(passes(
        R"({"name": "back", "objects": true, "background": "#00f", "camera": {"position": [0, 0, -5]}, "projection": {"type": "orthographic", "height": 4}},
           {"name": "dim", "fragment": "gain.frag", "uniforms": {"gain": 1}})",
        R"("objects": [{"model": "cube", "position": [1, 0, 0], "material": {"shading": "unlit"}}],
           "animation": {"tracks": [{"target": "passes.dim.uniforms.gain", "rate": -0.4}, {"target": "passes.back.projection.height", "rate": 4}]}, )"));
    CHECK(draw(stage).extent() == Close{{8, 23, 24, 39}});
    const Picture later = draw(stage, {.time = 1});
    CHECK(later.extent() == Close{{20, 27, 28, 35}});
    CHECK(later.at(0, 0) == Pixel{0, 0, 153});
}

TEST_CASE("a cube image shows in each direction what was drawn there") {
    const Sandbox box;
    box.write(
        "sky.frag",
        "#version 330\nin vec3 direction; out vec4 c; void main() { c = vec4(normalize(direction), 1); }");
    box.write("look.frag", "#version 330\nuniform samplerCube around; uniform vec3 toward; out vec4 c; void "
                           "main() { c = texture(around, toward); }");
    for (const Vec3& toward :
         {Vec3(3, 1, 2), Vec3(-3, 1, 2), Vec3(1, 3, 2), Vec3(1, -3, 2), Vec3(1, 2, 3), Vec3(1, 2, -3)}) {
        const std::string place = fmt::format("[{}, {}, {}]", toward.x, toward.y, toward.z);
        const std::string look =
            fmt::format(R"(, {{"fragment": "look.frag", "uniforms": {{"toward": {}}}}})", place);
        INFO(place);
        CHECK(drawFloats(box, passes(R"({"name": "around", "fragment": "sky.frag", "cube": true})" + look))
                  .numbersAt(0, 0) == Close{numbersOf(Vec4(glm::normalize(toward), 1)).numbers, 0.01});
        // The sphere's inside would be culled if the faces were drawn mirrored.
        CHECK(
            draw(
                box.load(passes(
                    R"({"name": "around", "objects": true, "cube": true, "camera": {"position": [0, 0, 0]}})" +
                        look,
                    fmt::format(
                        R"("objects": [{{"model": "quad", "position": {}, "rotation": [{}, {}, 0], "rotationOrder": "YXZ", "material": {{"shading": "unlit"}}}}], )",
                        place, glm::degrees(std::asin(toward.y / glm::length(toward))),
                        glm::degrees(std::atan2(-toward.x, -toward.z))))))
                .centre() == white);
    }
}

TEST_CASE("exposure and each tone mapping give their formula's value") {
    const Sandbox box;
    const auto glowing = [&](std::string_view members) {
        return drawFloats(box, flatScene(fmt::format(
                                   R"({}, "environment": {{"intensity": 0}}, "lights": [{{"intensity": 0}}],
            "objects": [{{"model": "quad", "material": {{"color": "#000", "emissive": "#fff"}}}}])",
                                   members)))
            .floatsAt(32, 32)
            .g;
    };
    const auto encoded = [](double light) {
        return doctest::Approx(1.055 * std::pow(light, 1 / 2.4) - 0.055).epsilon(2e-3);
    };
    CHECK(glowing(R"("toneMapping": "linear", "exposure": 6)") == doctest::Approx(6));
    CHECK(glowing(R"("toneMapping": "none", "exposure": 0.25)") == encoded(0.25));
    CHECK(glowing(R"("exposure": 0.25)") == encoded(0.25 - 0.04));
    const double x = 0.5 / 0.6;
    CHECK(glowing(R"("toneMapping": "aces", "exposure": 0.5)") ==
          encoded((x * (x + 0.0245786) - 0.000090537) / (x * (0.983729 * x + 0.432951) + 0.238081)));
}

TEST_CASE(
    "the picture is opaque after a shader's pass unless the background has alpha, and is stretched to fit") {
    const Sandbox box;
    box.write("half.frag", "void main() { gl_FragColor = vec4(0.2, 0.4, 0, 0.4); }");
    const std::string scene = passes(R"({"fragment": "half.frag", "size": [3, 5]})");
    CHECK(draw(box.load(scene)).count({51, 102, 0}) == 64 * 64);
    CHECK(draw(box.load(scene, {"background=#0000"})).centre().a == 102);
}

TEST_CASE("a reader may ask for mipmaps, a filter and a wrap") {
    const Sandbox box;
    box.write("left.frag", "void main() { gl_FragColor = vec4(gl_FragCoord.x < 16.0); }");
    box.write("read.frag", R"(#version 330
        uniform sampler2D mean, tiled, left; out vec4 c;
        void main() { c = vec4(textureLod(mean, vec2(0.9), 6.0).r, texture(tiled, vec2(2.249)).r, texture(left, vec2(0.25)).r, 1); })");
    CHECK(
        drawFloats(
            box, passes(R"({"name": "left", "fragment": "left.frag"}, {"fragment": "read.frag", "textures": {
        "mean": {"source": "$left", "mipmaps": true}, "tiled": {"source": "$left", "wrap": "repeat", "filter": "nearest"}}})"))
            .numbersAt(1, 1) == Close{{0.25, 1, 0.5, 1}, 1e-4});
}

TEST_CASE("every face of a cube pass is drawn, however many samples the picture has") {
    const Picture panorama = draw(Sandbox().load(
        R"({"window": {"size": [64, 32], "samples": 4}, "background": "#00f", "camera": {"position": [0, 0, 2]},
        "objects": [{"model": "sphere", "material": {"shading": "unlit", "color": "#f00"}}], "passes": [{"objects": true, "cube": true}]})"));
    CHECK(panorama.centre() == red);
    CHECK(panorama.count(red) + panorama.count(blue) == 64 * 32);
}

} // namespace diorama::test
