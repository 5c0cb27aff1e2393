// Geometry and tessellation shaders, arrays of blocks, and the rarer samplers.
#include "support/drawing.hpp"
#include "support/process.hpp"

namespace diorama::test {
namespace {

const std::string openGl = "#version 450\n#pragma diorama opengl\n";
const std::string vulkan = "#version 450\n#pragma diorama vulkan\n";

Picture sampled(const Sandbox& box, std::string_view sampler, std::string_view expression,
                std::string_view texture) {
    box.write("s.frag", fmt::format("{}uniform {} s; out vec4 c; void main() {{ c = vec4(vec3({}), 1); }}",
                                    vulkan, sampler, expression));
    return drawFloats(box, flatScene(fmt::format(
                               R"("passes": [{{"fragment": "s.frag", "textures": {{"s": {}}}}}])", texture)));
}

} // namespace

TEST_CASE(
    "a geometry shader's output is upright, faces the front and has the right depth, in both dialects") {
    const Sandbox box;
    for (const std::string& dialect : {openGl, vulkan}) {
        INFO(dialect);
        box.write("a.vert", dialect + "in vec3 position; out Data { vec3 tint; } o; void main() { o.tint = "
                                      "vec3(0, 1, 0); gl_Position = vec4(position, 1); }");
        box.write("a.geom", dialect + R"(layout(points) in; layout(triangle_strip, max_vertices = 4) out;
            in Data { vec3 tint; } i[]; out vec3 shade; uniform mat4 mvp;
            void main() { for (int n = 0; n < 4; ++n) { shade = i[0].tint; gl_Position = mvp * (gl_in[0].gl_Position + vec4(n % 2, n / 2, 0, 0) * 0.5); EmitVertex(); } })");
        box.write("a.frag",
                  dialect +
                      "in vec3 shade; out vec4 c; void main() { c = vec4(gl_FragCoord.z, shade.gb, 1); }");
        const Picture picture = draw(box.load(
            flatScene(R"("objects": [{"model": {"positions": [[0.25, 0.25, 2]], "topology": "points"},
            "material": {"vertex": "a.vert", "geometry": "a.geom", "fragment": "a.frag"}}])")));
        CHECK(picture.extent() == Close{{40, 55, 8, 23}});
        CHECK(picture.at(48, 16) == Pixel{64, 255, 0});
    }
}

TEST_CASE("a geometry shader that asks for adjacency gets each edge's neighbour") {
    const Sandbox box;
    box.write("a.vert", openGl + "in vec3 position; void main() { gl_Position = vec4(position, 1); }");
    box.write(
        "a.geom",
        openGl +
            R"(layout(triangles_adjacency) in; layout(triangle_strip, max_vertices = 3) out; uniform mat4 mvp; flat out vec3 color;
        vec3 at(int n) { return gl_in[n % 6].gl_Position.xyz; }
        void main() {
            vec3 own = cross(at(2) - at(0), at(4) - at(0));
            float bends = 0.0;
            for (int n = 0; n < 6; n += 2) bends += dot(own, at(n + 1) - at(n)) < -0.1 ? 0.2 : 0.0;
            for (int n = 0; n < 6; n += 2) { color = vec3(bends); gl_Position = mvp * vec4(at(n), 1); EmitVertex(); }
        })");
    // Two of the edges of each of a cube's triangles are edges of the cube.
    CHECK(
        draw(
            box.load(flatScene(
                R"("objects": [{"model": "cube", "material": {"vertex": "a.vert", "geometry": "a.geom"}}])")))
            .count({102, 102, 102}) == 32 * 32);
}

TEST_CASE("tessellation turns a patch into a disc of the right area, place and winding, in both dialects") {
    const Sandbox box;
    for (const auto& [dialect, winding] : {std::pair(openGl, "ccw"), std::pair(vulkan, "cw")}) {
        INFO(dialect);
        box.write("a.vert",
                  dialect + "in vec3 position; out vec3 corner; void main() { corner = position; }");
        box.write(
            "a.tesc",
            dialect +
                R"(layout(vertices = 1) out; in vec3 corner[]; out vec3 middle[]; patch out float radius; uniform float level;
            void main() {
                middle[gl_InvocationID] = (corner[0] + corner[1] + corner[2] + corner[3]) / 4.0; radius = 0.5;
                for (int n = 0; n < 4; ++n) { gl_TessLevelOuter[n] = level; gl_TessLevelInner[n / 2] = level; }
            })");
        box.write("a.tese", dialect + "layout(quads, equal_spacing, " + winding +
                                R"() in; in vec3 middle[]; patch in float radius; uniform mat4 mvp;
            void main() { float turn = gl_TessCoord.y * 6.2831853; gl_Position = mvp * vec4(middle[0] + vec3(cos(turn), sin(turn), 0) * gl_TessCoord.x * radius, 1); })");
        const auto stage = [&](int level) {
            return box.load(
                flatScene(fmt::format(R"("objects": [{{"model": "quad", "position": [0, 0.5, 0], "material":
                {{"vertex": "a.vert", "tessControl": "a.tesc", "tessEvaluation": "a.tese", "patch": 4, "uniforms": {{"level": {}}}}}}}])",
                                      level)));
        };
        const Picture disc = draw(stage(48));
        CHECK(disc.count(white) == doctest::Approx(3.1416 * 16 * 16).epsilon(0.02));
        CHECK(disc.extent() == Close{{16, 47, 0, 31}});
        CHECK(draw(stage(4)).count(white) == doctest::Approx(2 * 16 * 16).epsilon(0.07));
    }
}

TEST_CASE("each element of an array of blocks has its own values") {
    const Sandbox box;
    box.write("a.frag",
              openGl +
                  R"(uniform Layer { float gain; } layers[2]; buffer List { float v[]; } lists[2]; out vec4 c;
        void main() { c = vec4(layers[0].gain, layers[1].gain, lists[0].v[0] + 10.0 * lists[1].v[0], 1); })");
    CHECK(drawFloats(box, flatScene(R"("buffers": {"lists[0]": {"data": [1]}, "lists[1]": {"data": [2]}},
        "passes": [{"fragment": "a.frag", "uniforms": {"layers": [{"gain": 3}, {"gain": 4}]}}])"))
              .numbersAt(0, 0) == Close{{3, 4, 21, 1}});
}

TEST_CASE("1D, 3D, array and integer samplers take images") {
    const Sandbox box;
    box.writeCorners();
    box.writePng("dark.png", 2, std::vector<std::uint32_t>(4, 0x330000ff));
    box.writePng("strip.png", 1, {0xff0000ff, 0x00ff00ff, 0x0000ffff});
    const std::string both = R"({"files": ["dark.png", "corners.png"]})";
    CHECK(sampled(box, "sampler1D", "texture(s, 0.75)", R"("corners.png")").numbersAt(0, 0) ==
          Close{{0, 1, 0, 1}, 0.01});
    CHECK(sampled(box, "sampler2DArray", "texture(s, vec3(0.25, 0.75, 1))", both).numbersAt(0, 0) ==
          Close{{0, 0, 1, 1}, 0.01});
    CHECK(sampled(box, "sampler3D", "texture(s, vec3(0.25, 0.75, 0.5))", both).numbersAt(0, 0) ==
          Close{{0.1, 0, 0.5, 1}, 0.01});
    CHECK(sampled(box, "sampler3D", "texelFetch(s, ivec3(0, 0, 2), 0)", R"("strip.png")").numbersAt(0, 0) ==
          Close{{0, 0, 1, 1}, 0.01});
    CHECK(sampled(box, "usampler2D", "texture(s, vec2(0.5))", R"("dark.png")").numbersAt(0, 0) ==
          Close{{0x33, 0, 0, 1}});
}

TEST_CASE("16-bit PNG, HDR and EXR textures keep their precision, and EXR output keeps floats") {
    const Sandbox box;
    const auto convert = [&](std::string_view raw, const Words& formats) {
        box.write("raw", raw);
        REQUIRE(run(box, {"ffmpeg", "-y", "-f", "rawvideo", "-s", "1x1", "-pix_fmt", formats[0], "-i", "raw",
                          formats[1]})
                    .status == 0);
    };
    convert("\x12\x34", {"gray16be", "fine.png"});
    CHECK(sampled(box, "sampler2D", "texture(s, vec2(0.5))", R"("fine.png")").floatsAt(0, 0).r * 65535 ==
          doctest::Approx(0x1234).epsilon(2e-5));

    box.write("sun.hdr", "#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 1 +X 1\n\x81\x40\x01\x96");
    CHECK(sampled(box, "sampler2D", "texture(s, vec2(0.5))", R"("sun.hdr")").numbersAt(0, 0) ==
          Close{{129 * 16384, 64 * 16384, 16384, 1}});

    const std::array<float, 3> greenBlueRed{-0.1234567F, 3e-9F, 123456.7F};
    const std::string_view planes(reinterpret_cast<const char*>(greenBlueRed.data()), sizeof greenBlueRed);
    convert(planes, {"gbrpf32le", "wide.exr"});
    CHECK(sampled(box, "sampler2D", "texelFetch(s, ivec2(0), 0)", R"("wide.exr")").numbersAt(0, 0) ==
          Close{{greenBlueRed[2], greenBlueRed[0], greenBlueRed[1], 1}, 0});
    REQUIRE(runDiorama(box, {"render", "scene.json", "--size", "1x1", "-o", "out.exr"}).status == 0);
    CHECK(run(box, {"ffmpeg", "-i", "out.exr", "-f", "rawvideo", "-pix_fmt", "gbrapf32le", "-"})
              .out.substr(0, 12) == planes);
}

} // namespace diorama::test
