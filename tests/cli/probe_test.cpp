// The debugger's commands. Every expected value is worked out by hand.

#include "base/text.hpp"
#include "support/live_window.hpp"

#include <doctest/doctest.h>

namespace diorama::test {
namespace {

nlohmann::json probed(const Sandbox& box, Words arguments) {
    arguments.insert(arguments.begin(), {"probe", "--json"});
    const Outcome outcome = runDiorama(box, arguments);
    REQUIRE_MESSAGE(outcome.status == 0, outcome.err);
    CHECK(outcome.err == "");
    return nlohmann::json::parse(outcome.out);
}

/// As in "a.frag:3 d=[0.25]", with a space between entries.
std::string traceOf(const nlohmann::json& result, bool withPlaces = true) {
    std::vector<std::string> entries;
    for (const nlohmann::json& entry : result["trace"]) {
        std::vector<double> numbers;
        for (const nlohmann::json& number : entry["value"])
            numbers.push_back(number.is_string() ? std::stod(number.get<std::string>())
                                                 : number.get<double>());
        const std::string place =
            fmt::format("{}:{} ", fs::path(entry["file"]).filename().string(), entry["line"].get<int>());
        entries.push_back(fmt::format("{}{}={:g}", withPlaces ? place : "", entry["name"].get<std::string>(),
                                      fmt::join(numbers, ",")));
    }
    return fmt::format("{}", fmt::join(entries, " "));
}

std::string traceOfBody(const std::string& globals, const std::string& body) {
    const Sandbox box;
    box.write(
        "a.frag",
        fmt::format("#version 450\nlayout(location = 0) out vec4 o;\n{}\nvoid main() {{ {} o = vec4(1); }}",
                    globals, body));
    return replaced(traceOf(probed(box, {"a.frag", "0", "0", "--size", "4x4"}), false), " o=1,1,1,1", "");
}

} // namespace

TEST_CASE("the probe follows includes, macros, functions and loops, with the true lines") {
    const Sandbox box;
    box.write("lib.glsl",
              "#define HALVE(x) x *= 0.5\nfloat twice(float v) {\n  float r = v + v;\n  return r;\n}\n");
    box.write("a.frag", R"(#include "lib.glsl"
void main() {
  vec2 p = gl_FragCoord.xy;
  float sum = 0.0;
  for (int i = 0; i < 2; i++)
    sum += twice(p.x);
  HALVE(sum);
  gl_FragColor = vec4(sum, p.y, -1, 1);
})");
    const nlohmann::json result = probed(box, {"a.frag", "3", "1", "--size", "8x8"});
    CHECK(traceOf(result) ==
          "a.frag:3 p=3.5,6.5 a.frag:4 sum=0 a.frag:5 i=0 lib.glsl:3 r=7 a.frag:6 sum=7 a.frag:5 i=1 "
          "lib.glsl:3 r=7 a.frag:6 sum=14 a.frag:5 i=2 a.frag:7 sum=7 a.frag:8 gl_FragColor=7,6.5,-1,1");
    CHECK(result["value"] == nlohmann::json{7, 6.5, -1, 1});
    CHECK(result["pixel"] == nlohmann::json{3, 1});
    CHECK(result["firstNan"].is_null());
    CHECK(result["truncated"] == false);
}

TEST_CASE("the probe names swizzles, members and elements as they are written") {
    CHECK(traceOfBody("", "vec3 v = vec3(1, 2, 3); v.zx = v.xy; v[1] -= 5.0;") == "v=1,2,3 v.zx=1,2 v[1]=-3");
    CHECK(traceOfBody("", "int a = 7, b = a % 4; uint u = 4000000000u; bool t = a > b; a <<= 1; --b;") ==
          "a=7 b=3 u=4e+09 t=1 a=14 b=2");
    CHECK(traceOfBody("", "mat2 m = mat2(1, 2, 3, 4); const float c = 0.5;") == "m=1,2,3,4 c=0.5");
    CHECK(traceOfBody("struct Hit { float t; vec2 uv; };", "Hit h = Hit(2.0, vec2(3, 4)); h.uv.y = 9.0;") ==
          "h.t=2 h.uv=3,4 h.uv.y=9");
    CHECK(traceOfBody("", "float w[2] = float[](4.0, 5.0); int i = 0; w[i++] = 6.0;") ==
          "w[0]=4 w[1]=5 i=0 i=1 w[i++]=6");
    CHECK(traceOfBody(
              "", "float a, b; a = b = 2.0; a = a > 1.0 ? 3.0 : 4.0; if (a < 0.0) b = 1.0; else b = 8.0;") ==
          "b=2 a=2 a=3 b=8");
    CHECK(traceOfBody("void both(out float x, inout int n) { x = 1.5; n *= 3; }",
                      "float f; int n = 2; both(f, n);") == "n=2 x=1.5 n=6");
    CHECK(traceOfBody("", "vec2 v; int n = 0; if (n == 0) (v).x = 1.0; if (n == 0) ++n; (n)++;") ==
          "n=0 (v).x=1 n=1 (n)=2");
    CHECK(traceOfBody("", "float m[2][2]; m[0] = float[](1.0, 2.0); m[1][0] = m[0][1];") == "m[1][0]=2");
}

TEST_CASE("the probe counts from the top left in every dialect") {
    const Sandbox box;
    box.write("vulkan.frag",
              "#version 450\nlayout(set = 0, binding = 0) uniform U { float time; };\nlayout(location = 0) "
              "out vec4 o; void main() { o = gl_FragCoord.xyxy + time; }");
    box.write("opengl.frag", "#version 330\nout vec4 o; void main() { o = gl_FragCoord.xyxy; }");
    box.write("legacy.frag", "void main() { float sample = gl_FragCoord.y; gl_FragColor = vec4(sample); }");
    box.write("toy.frag", "void mainImage(out vec4 o, vec2 p) { o = p.xyxy; }");
    const auto trace = [&](const char* file) {
        return traceOf(probed(box, {file, "1", "2", "--size", "8x8"}), false);
    };
    CHECK(trace("vulkan.frag") == "o=1.5,2.5,1.5,2.5");
    CHECK(trace("opengl.frag") == "o=1.5,5.5,1.5,5.5");
    CHECK(trace("legacy.frag") == "sample=5.5 gl_FragColor=5.5,5.5,5.5,5.5");
    CHECK(trace("toy.frag") == "o=1.5,5.5,1.5,5.5");
}

TEST_CASE("the text form folds a loop and points at the first NaN, and a trace says when it is cut") {
    const Sandbox box;
    box.write("a.frag", "uniform int turns = 40;\nvoid main() {\n  float r;\n  for (int i = 0; i < turns; "
                        "++i)\n    r = 1.0 / float(20 - i);\n  gl_FragColor = vec4(r);\n}");
    const std::string text = runDiorama(box, {"probe", "a.frag", "0", "0", "--size", "2x2"}).out;
    CHECK_MESSAGE(contains(text, "r = 1.0 / float(20 - i);"), text);
    CHECK(contains(text, "i = 1, 2, 3, ..., 39, 40 (40 turns)"));
    CHECK(contains(
        text, "..., inf, ..., -0.0555556, -0.0526316 (40 turns)   <- the first NaN or infinity, in turn 20"));
    const nlohmann::json result = probed(box, {"a.frag", "0", "0", "--size", "2x2"});
    CHECK(result["firstNan"] == 41);
    CHECK(result["trace"][41]["value"][0] == "inf");

    box.write("a.frag", replaced(box.read("a.frag"), "40", "10021"));
    const nlohmann::json cut = probed(box, {"a.frag", "0", "0", "--size", "2x2"});
    CHECK(cut["truncated"] == true);
    CHECK(cut["trace"].size() == limits::traceRecords);
    CHECK(cut["value"][0].get<double>() == doctest::Approx(-1e-4));
}

TEST_CASE("prints and the first NaN outlast the trace's limit, and a print's arguments always run") {
    const Sandbox box;
    box.write("a.frag", "#version 450\n#extension GL_EXT_debug_printf : enable\nlayout(location = 0) out "
                        "vec4 o; void main() { float a = 0.0; int k = 0;"
                        "for (int i = 0; i < 9000; ++i) a += gl_FragCoord.x; float bad = sqrt(-a); "
                        "debugPrintfEXT(\"%g %d\", a, k++); o = vec4(k); }");
    const nlohmann::json result = probed(box, {"a.frag", "0", "0", "--size", "2x2"});
    CHECK(result["printed"] == nlohmann::json{"4500 0"});
    CHECK(result["trace"].at(result["firstNan"].get<std::size_t>())["name"] == "bad");
    CHECK(rendered(box, {"a.frag", "--size", "2x2"}).centre() == white);
}

TEST_CASE(
    "past the trace's limit, the first NaN is found in any type, and no large number is taken for one") {
    const Sandbox box;
    for (const std::string_view declaration :
         {"vec2 bad = vec2(1, n)", "vec3 bad = vec3(1, 2, n)", "vec4 bad = vec4(1, 2, 3, n)",
          "mat2 bad = mat2(1, 2, 3, n)", "Pair bad = Pair(1.0, vec4(1, 2, 3, n))"}) {
        CAPTURE(declaration);
        box.write("a.frag",
                  fmt::format("#version 330\nstruct Pair {{ float a; vec4 b; }}; out vec4 o; void main() {{"
                              "float a = 0.0; for (int i = 0; i < 9000; ++i) a += gl_FragCoord.x;"
                              "int ones = -1; ivec2 list[1] = ivec2[](ivec2(-1)); float huge = -3e38;\n"
                              "#define n sqrt(-a)\n{}; float later = n; o = vec4(1); }}",
                              declaration));
        const nlohmann::json result = probed(box, {"a.frag", "0", "0", "--size", "2x2"});
        const nlohmann::json& first = result["trace"].at(result["firstNan"].get<std::size_t>());
        CHECK(first["name"].get<std::string>().starts_with("bad"));
        CHECK(first["value"].back() == "nan");
    }
}

TEST_CASE("--show sees both ways through a line that branches, and what is declared inside one") {
    const Sandbox box;
    box.write("a.frag", R"(#version 330
out vec4 o; void main() { float t = 0.2;
  if (gl_FragCoord.x > 4.0) t = 0.4;
  if (t > 0.3) { float inner = 0.6; t += inner; }
  switch (int(t)) { default:
  case 7: float y = 0.8; }
  o = vec4(1); })");
    const auto sides = [&](const std::string& what) {
        const Picture picture = rendered(box, {"a.frag", "--size", "8x8", "--show", what});
        return std::pair(picture.at(0, 0).r, picture.at(7, 0).r);
    };
    CHECK(sides("a.frag:3:t") == std::pair(51, 102));
    CHECK(sides("a.frag:4:t") == std::pair(51, 255));
    CHECK(sides("a.frag:4:inner") == std::pair(0, 153));
    CHECK(sides("a.frag:6:y") == std::pair(204, 204));
}

TEST_CASE("the probe reports the fragment that shows, and what became of the others") {
    const Sandbox box;
    box.write("hole.frag",
              "varying vec2 vUv; void main() { if (vUv.x < 2.0) discard; gl_FragColor = vec4(1); }");
    box.write(
        "s.json",
        flatScene(
            R"("materials": {"red": {"shading": "unlit", "color": "#f00"}, "hole": {"fragment": "hole.frag"},
        "mist": {"shading": "unlit", "color": "#0000ff80", "blend": "alpha"}},
        "objects": [{"name": "far", "model": "quad", "material": "red", "position": [0, 0, -1]},
        {"name": "near", "model": "quad", "material": "red", "position": [0, 0, 1]},
        {"name": "sieve", "model": "quad", "material": "hole", "position": [0, 0, 2]},
        {"name": "veil", "model": "quad", "material": "mist", "position": [0.5, 0, 3]}])"));
    const auto reasons = [](const nlohmann::json& result) {
        std::map<std::string, std::string> found;
        for (const nlohmann::json& other : result["others"])
            found[other["object"]] = other["reason"];
        return found;
    };
    const nlohmann::json left = probed(box, {"s.json", "20", "30"});
    CHECK(left["object"] == "near");
    CHECK(left["material"] == "red");
    CHECK(left["pass"] == "scene");
    CHECK(left["depth"].get<double>() == doctest::Approx(3.0 / 8));
    CHECK(reasons(left) == std::map<std::string, std::string>{{"far", "depth"}, {"sieve", "discard"}});
    const nlohmann::json right = probed(box, {"s.json", "44", "30"});
    CHECK(right["object"] == "veil");
    CHECK(reasons(right)["near"] == "blended");
    const nlohmann::json corner = probed(box, {"s.json", "0", "0"});
    CHECK(corner["background"] == true);
    CHECK(corner["object"].is_null());
    CHECK(contains(runDiorama(box, {"probe", "s.json", "0", "0"}).out, "the background"));
}

TEST_CASE("fragments past the first eight have shorter traces, and say so") {
    const Sandbox box;
    box.write(
        "a.frag",
        "void main() { float a = 0.0; for (int i = 0; i < 200; ++i) a += 1.0; gl_FragColor = vec4(a); }");
    box.write("s.json", flatScene(R"("objects": [{"model": "quad", "material": {"fragment": "a.frag"},
        "grid": {"count": [1, 1, 10], "spacing": 0.1}}])"));
    const nlohmann::json result = probed(box, {"s.json", "30", "30"});
    nlohmann::json fragments = result["others"];
    fragments.push_back(result);
    std::map<std::pair<std::size_t, bool>, int> lengths;
    for (const nlohmann::json& fragment : fragments) {
        ++lengths[{fragment["trace"].size(), fragment["truncated"]}];
        CHECK(fragment["value"][0] == 200);
    }
    CHECK(lengths == decltype(lengths){{{2 + 2 * 200 + 1, false}, 8}, {{256, true}, 2}});
}

TEST_CASE("a probed shader that stores runs once for each pixel") {
    const Sandbox box;
    box.write("a.frag", R"(#version 450
        layout(std430) buffer Tally { uint runs[]; }; out vec4 o;
        void main() { uint before = atomicAdd(runs[int(gl_FragCoord.x)], 1u); o = vec4(before + 1u); })");
    const LoadResult loaded = Loader().load({.file = box.write("s.json", R"({"window": {"size": [2, 1]},
        "buffers": {"runs": {"count": 2}}, "passes": [{"fragment": "a.frag"}]})"),
                                             .purpose = {.debug = {.probes = true}}});
    REQUIRE_MESSAGE(loaded.stage, describe(loaded.diagnostics));
    CHECK_FALSE(loaded.stage->surfaces.front().program->linked->canRecordApart());
    CHECK(probed(box, {"s.json", "1", "0", "--time", "2", "--fps", "1"})["value"][0] == 3);
}

TEST_CASE("a built-in material gives its surface and each light's share") {
    const Sandbox box;
    box.write("s.json",
              flatScene(R"("objects": [{"model": "quad", "material": {"color": "#fff", "roughness": 0.75}}],
        "lights": [{"direction": [0, 0, -1], "color": "#f00"}, {"direction": [0, 0, 1]}])"));
    const nlohmann::json result = probed(box, {"s.json", "32", "32"});
    CHECK(result["trace"].empty());
    std::map<std::string, nlohmann::json> values;
    for (const nlohmann::json& entry : result["surface"])
        values[entry["name"]] = entry["value"];
    INFO(result.dump());
    CHECK(values["roughness"] == nlohmann::json{0.75});
    CHECK(values["normal"] == nlohmann::json{0, 0, 1});
    CHECK(values["from light 0"][0] > 0.1);
    CHECK(values["from light 0"][1] == 0);
    CHECK(values["from light 1"] == nlohmann::json{0, 0, 0});
}

TEST_CASE("a layered material's normal is one of its triangle's, where that misses the pixel's centre") {
    const Sandbox box;
    // A pixel is 1/32 wide, so this sliver ends a third of the way into column 32. Its normals lean only
    // left.
    box.write("s.json", flatScene(R"("objects": [{"material": {"clearcoat": 1}, "model": {
        "positions": [[-0.02, 0, 0], [0.01, -1, 0], [0.01, 1, 0]], "normals": [[-0.6, 0, 0.8], [0, 0, 1], [0, 0, 1]]}}])"));
    const nlohmann::json result = probed(box, {"s.json", "32", "32", "--samples", "4"});
    const nlohmann::json& normal = result["surface"].at(2);
    REQUIRE(normal["name"] == "normal");
    CHECK(normal["value"][0] <= 0);
    CHECK(normal["value"][0] > -0.25);
}

TEST_CASE("the probed output is the drawn one, with derivatives and multisampling") {
    const Sandbox box;
    box.write("a.frag", "varying vec2 vUv; void main() { vec2 d = fwidth(vUv * vUv); gl_FragColor = vec4(d * "
                        "9.0, vUv.x, 1); }");
    box.write(
        "s.json",
        flatScene(R"("objects": [{"model": "sphere", "scale": 1.8, "material": {"fragment": "a.frag"}}])"));
    const Picture picture = rendered(box, {"s.json", "--samples", "1"});
    for (const auto& [x, y] : {std::pair(21, 20), {40, 33}}) {
        const auto value = probed(box, {"s.json", std::to_string(x), std::to_string(y)})["value"]
                               .get<std::array<double, 4>>();
        const auto level = [&](int i) {
            return static_cast<int>(std::lround(std::min(value[i], 1.0) * 255));
        };
        CHECK(picture.at(x, y) == Pixel{level(0), level(1), level(2)});
    }
    // The quad's right edge leaves a quarter of column 48 covered.
    box.write(
        "s.json",
        flatScene(
            R"("objects": [{"name": "back", "model": "quad", "scale": 2, "material": {"fragment": "a.frag"}},
        {"name": "front", "model": "quad", "position": [0.0078125, 0, 1], "material": {"fragment": "a.frag"}}])"));
    const nlohmann::json edge = probed(box, {"s.json", "48", "40", "--samples", "4"});
    CHECK(edge["object"] == "back");
    CHECK(edge["others"][0]["reason"] == "edge");
    CHECK(edge["inputs"][0]["name"] == "vUv");
    CHECK(edge["inputs"][0]["value"][0].get<double>() == doctest::Approx(48.5 / 64).epsilon(1e-4));
}

TEST_CASE("debugPrintfEXT prints for the probed pixel, and is not in the plain shader") {
    const Sandbox box;
    const std::string plain = "#version 450\n#extension GL_EXT_debug_printf : enable\nlayout(location = 0) "
                              "out vec4 o;\nvoid main() { o = gl_FragCoord; }";
    box.write(
        "a.frag",
        replaced(
            plain, "; }",
            R"(; debugPrintfEXT("x = %f, %1.2v2f %d %u %x%%", o.x, o.xy, -3, 4u, 255); debugPrintfEXT("done"); })"));
    CHECK(probed(box, {"a.frag", "2", "0", "--size", "4x4"})["printed"] ==
          nlohmann::json{"x = 2.500000, 2.50, 0.50 -3 4 ff%", "done"});
    const auto spirv = [&] {
        return Loader()
            .load({box / "a.frag"})
            .stage->surfaces.front()
            .program->linked->spirv[ShaderStage::fragment];
    };
    const Spirv withPrints = spirv();
    box.write("a.frag", plain);
    CHECK(withPrints.size() <= spirv().size() + 16); // An unused constant may stay.
}

TEST_CASE("the probe looks into any pass at any time, and compute passes and buffers too") {
    const Sandbox box;
    box.write("count.frag", "uniform sampler2D count; void main() { float n = texture2D(count, vec2(0.5)).r "
                            "+ 1.0; gl_FragColor = vec4(n); }");
    box.write("move.comp", R"(#version 450
        layout(local_size_x = 2) in; struct Dot { vec2 place; uint age; };
        layout(set = 0, binding = 0) buffer Dots { Dot dots[]; };
        void main() { uint i = gl_GlobalInvocationID.x; dots[i].age += i; dots[i].place.y -= 0.5; })");
    box.write("show.frag",
              "#version 430\nstruct Dot { vec2 place; uint age; }; buffer Dots { Dot dots[]; };\n"
              "uniform sampler2D count; out vec4 o; void main() { o = texture(count, vec2(0.5)) / 10.0 + "
              "dots[0].age; }");
    box.write(
        "s.json",
        R"({"window": {"size": [8, 8]}, "buffers": {"dots": {"count": 4}}, "passes": [{"name": "move", "compute": "move.comp"},
        {"name": "count", "fragment": "count.frag"}, {"fragment": "show.frag"}]})");
    CHECK(traceOf(probed(box, {"s.json", "1", "1", "--time", "0.1", "--pass", "count"}), false) ==
          "n=7 gl_FragColor=7,7,7,7");
    CHECK(traceOf(probed(box, {"s.json", "3", "0", "--time", "0.1", "--pass", "move"}), false) ==
          "i=3 dots[i].age=21 dots[i].place.y=-3.5");
    const Outcome buffer = runDiorama(box, {"inspect", "s.json", "--buffer", "dots", "--time", "0.1"});
    CHECK_MESSAGE(contains(buffer.out, "[2]  place = (0, -3.5)  age = 14"), buffer.out, buffer.err);
    CHECK(nlohmann::json::parse(runDiorama(box, {"inspect", "s.json", "--buffer", "dots", "--json"})
                                    .out)["elements"][3]["age"][0] == 3);
    // Were the shown colour fed back, the count would be a twentieth.
    CHECK(rendered(box, {"s.json", "--time", "0.1", "--pass", "count", "--show", "count.frag:1:n / 20.0"})
              .centre() == Pixel{89, 89, 89});
}

TEST_CASE("--show draws a value as it stands after a line, or marks what is not finite") {
    const Sandbox box;
    box.write("a.frag", R"(#define K 0.2
void main() {
  vec3 v = vec3(0.2, 0.4, 0.6);
  for (int i = 0; i < 2; ++i)
    v.x += K;
  v = vec3(sqrt(gl_FragCoord.x - 4.0));
  gl_FragColor = vec4(0, 1, 0.0 + step(9.0, v.x) + v.x * 1e-9, 1);
})");
    const auto shown = [&](const std::string& what) {
        return rendered(box, {"a.frag", "--size", "8x8", "--show", what});
    };
    CHECK(shown("a.frag:3:v").centre() == Pixel{51, 102, 153});
    CHECK(shown("a.frag:5:v.x").centre() == Pixel{153, 153, 153});
    CHECK(shown("a.frag:3:v.x > K ? v.zz : v.yx").centre() == Pixel{102, 51, 0});
    CHECK(shown("nan").count({255, 0, 255}) == 32);
    CHECK(shown("nan").at(7, 0) == green);
}

TEST_CASE("bad-probe: a wrong pixel, line, file or expression is explained") {
    const Sandbox box;
    box.write("a.frag", "// Nothing here.\nvoid main() {\n  float a = 1.0;\n  gl_FragColor = vec4(a);\n}");
    const auto refused = [&](const Words& arguments, int status, const std::string& says) {
        const Outcome outcome = runDiorama(box, arguments);
        CHECK(outcome.status == status);
        CHECK_MESSAGE(contains(outcome.err, says), outcome.err);
    };
    refused({"probe", "a.frag", "8", "0", "--size", "8x4"}, 2, "outside the picture, which is 8x4");
    refused({"probe", "a.frag", "1"}, 2, "FILE X Y");
    refused({"probe", "a.frag", "1", "1", "--pass", "glow"}, 1, "no pass called");
    refused({"inspect", "a.frag", "--buffer", "dots"}, 1, "buffer called");
    refused({"render", "a.frag", "-o", "o.png", "--show", "a.frag:1:a"}, 1,
            "a.frag:1: error: this line has no code");
    refused({"render", "a.frag", "-o", "o.png", "--show", "a.frag:3:b"}, 1,
            "\"b\" cannot be shown after this line");
    refused({"render", "a.frag", "-o", "o.png", "--show", "b.frag:3:a"}, 1, "[bad-probe]");
    refused({"render", "a.frag", "-o", "o.png", "--show", "a.frag"}, 2, "FILE:LINE:EXPRESSION");
    CHECK(!fs::exists(box / "o.png"));
}

} // namespace diorama::test
