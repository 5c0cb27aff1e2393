// Compute passes, storage buffers and images.
#include "support/drawing.hpp"

#include <fmt/ranges.h>

#include <numeric>

namespace diorama::test {
namespace {

/// Its pixel x is `expression`.
std::string showing(std::string_view declarations, std::string_view expression) {
    return fmt::format(
        "#version 430\n{}\nout vec4 c; void main() {{ int x = int(gl_FragCoord.x); c = vec4(vec3({}), 1); }}",
        declarations, expression);
}

} // namespace

TEST_CASE("a prefix sum over a buffer, in repeated steps, is the processor's") {
    std::vector<int> numbers(64);
    for (int i = 0; i < 64; ++i)
        numbers[i] = i * i % 17 - 5;
    const Sandbox box;
    const std::string block = "buffer Numbers { int numbers[]; };";
    box.write("scan.comp",
              "#version 430\nlayout(local_size_x = 24) in;\n" + block + R"(uniform uint iteration;
        void main() { uint i = gl_GlobalInvocationID.x, span = 1u << iteration; if ((i & span) != 0u) numbers[i] += numbers[(i & ~(span - 1u)) - 1u]; })");
    box.write("show.frag", showing(block, "numbers[x], numbers.length(), 0"));
    const std::string scene = flatScene(fmt::format(R"("buffers": {{"numbers": {{"data": [{}]}}}},
        "passes": [{{"compute": "scan.comp", "repeat": 6, "once": true}}, {{"fragment": "show.frag"}}])",
                                                    fmt::join(numbers, ",")));
    std::partial_sum(numbers.begin(), numbers.end(), numbers.begin());
    const Picture picture = drawFloats(box, scene, "", 3);
    for (int x = 0; x < 64; ++x)
        CHECK(picture.numbersAt(x, 0) == Close{{static_cast<double>(numbers[x]), 64, 0, 1}});
}

TEST_CASE("atomics count invocations exactly, in a buffer and in an image, and a buffer lasts") {
    const Sandbox box;
    const std::string block = "buffer Tally { uint total; } tally;";
    box.write("count.comp", "#version 430\nlayout(local_size_x = 16, local_size_y = 4) in;\n" + block +
                                R"(layout(r32ui) uniform uimage2D bins;
        void main() { atomicAdd(tally.total, 1u); imageAtomicAdd(bins, ivec2(gl_GlobalInvocationID.x % 4u, 0), 1u); })");
    box.write("show.frag", showing(block + "uniform usampler2D bins;",
                                   "tally.total, texelFetch(bins, ivec2(x % 4, 0), 0).r, 0"));
    const Picture picture = drawFloats(box, flatScene(R"("buffers": {"tally": {}},
        "passes": [{"name": "bins", "compute": "count.comp", "size": [4, 1], "threads": [101, 3, 2]}, {"fragment": "show.frag"}])"),
                                       "", 2);
    CHECK(picture.numbersAt(0, 0) == Close{{3 * 101 * 6, 3 * 26 * 6, 0, 1}});
    CHECK(picture.numbersAt(1, 0) == Close{{3 * 101 * 6, 3 * 25 * 6, 0, 1}});
}

TEST_CASE("data fills a buffer member by member, past any padding, and a file fills it byte by byte") {
    const Sandbox box;
    const std::array<float, 3> floats{1.5F, 2.5F, 3.5F};
    box.write("raw.bin", {reinterpret_cast<const char*>(floats.data()), sizeof floats});
    box.write(
        "show.frag",
        showing("struct P { vec3 a; vec3 b; }; buffer B { int head; P list[]; } things; buffer Raw { float "
                "v[]; };",
                "things.list[x % 2].b.y + things.head, v[x % 4], things.list.length() * 10 + v.length()"));
    const Picture picture = drawFloats(box, flatScene(R"("passes": [{"fragment": "show.frag"}],
        "buffers": {"things": {"data": [100, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]}, "raw": {"file": "raw.bin", "count": 4}})"));
    CHECK(picture.numbersAt(0, 0) == Close{{105, 1.5, 24, 1}});
    CHECK(picture.numbersAt(3, 0) == Close{{111, 0, 24, 1}});
}

TEST_CASE("an index outside a buffer, an image or an array of blocks harms nothing") {
    const Sandbox box;
    const std::string blocks = "buffer A { float a[]; }; buffer B { float b[]; };";
    box.write("wild.comp", "#version 430\nlayout(local_size_x = 1) in;\n" + blocks +
                               R"(layout(r32f) uniform image2D picture;
        uniform Block { float v; } blocks[2]; uniform int far = 100000;
        void main() { int i = int(gl_GlobalInvocationID.x) + 4; a[i] = blocks[far].v + 9.0; a[-i] = 9.0; a[i * far] = a[i * 999]; imageStore(picture, ivec2(i, -i), vec4(9)); })");
    box.write("show.frag", showing(blocks, "b[x % 4]"));
    const Picture picture =
        drawFloats(box, flatScene(R"("buffers": {"a": {"count": 4}, "b": {"data": [1, 1, 1, 1]}},
        "passes": [{"compute": "wild.comp", "threads": [5000, 1, 1], "size": [2, 2]}, {"fragment": "show.frag"}])"));
    for (int x = 0; x < 4; ++x)
        CHECK(picture.floatsAt(x, 0).r == 1);
}

TEST_CASE(
    "a mesh of only a vertex count takes its points from a buffer, and a fragment shader can write one") {
    const Sandbox box;
    box.write("place.comp", R"(#version 430
        layout(local_size_x = 64) in; buffer Dots { vec2 dots[]; };
        void main() { dots[gl_GlobalInvocationID.x] = (vec2(gl_GlobalInvocationID.x * 3u, 10) + 0.5) / 32.0 - 1.0; })");
    box.write("dot.vert", "#version 430\nbuffer Dots { vec2 dots[]; }; uniform mat4 mvp; void main() { "
                          "gl_Position = mvp * vec4(dots[gl_VertexID], 0, 1); }");
    box.write("dot.frag", "#version 430\nbuffer Drawn { uint drawn; }; out vec4 c; void main() { "
                          "atomicAdd(drawn, 1u); c = vec4(1); }");
    box.write("show.frag", showing("buffer Drawn { uint drawn; }; uniform sampler2D scene;",
                                   "drawn, texelFetch(scene, ivec2(gl_FragCoord), 0).r, 0"));
    const Picture picture = drawFloats(box, flatScene(R"("buffers": {"dots": {"count": 20}, "drawn": {}},
        "passes": [{"compute": "place.comp"}, {"name": "scene", "objects": true}, {"fragment": "show.frag"}],
        "objects": [{"model": {"vertices": 20, "topology": "points"}, "material": {"vertex": "dot.vert", "fragment": "dot.frag"}}])"));
    for (int x = 0; x < 64; ++x)
        CHECK(picture.numbersAt(x, 63 - 10) == Close{{20, x % 3 == 0 && x < 60 ? 1.0 : 0.0, 0, 1}});
}

TEST_CASE("a compute pass works on another pass's image in place") {
    const Sandbox box;
    box.write("ramp.frag", "void main() { gl_FragColor = vec4(gl_FragCoord.xy, 0, 1); }");
    box.write("edit.comp", R"(#version 430
        layout(local_size_x = 8, local_size_y = 8) in; layout(rgba32f) uniform image2D ramp;
        void main() { ivec2 p = ivec2(gl_GlobalInvocationID); imageStore(ramp, p, imageLoad(ramp, p) + vec4(0, 0, p.y, 0)); })");
    CHECK(drawFloats(
              box,
              flatScene(R"("passes": [{"name": "ramp", "fragment": "ramp.frag"}, {"compute": "edit.comp"}])"))
              .numbersAt(2, 3) == Close{{2.5, 60.5, 60, 1}});
}

} // namespace diorama::test
