#include "base/text.hpp"
#include "frame/sources.hpp"
#include "scene/keys.hpp"
#include "support/drawing.hpp"
#include "support/process.hpp"

#include <nlohmann/json.hpp>

namespace diorama::test {
namespace {

const Words withoutDevice{"env", "VK_ICD_FILENAMES=/nonexistent.json"};

Close numbersIn(const nlohmann::json& list) {
    return {list.get<std::vector<double>>()};
}

std::string repeated(std::string_view text, std::size_t count) {
    std::string result;
    result.reserve(text.size() * count);
    while (count-- > 0)
        result += text;
    return result;
}

} // namespace

TEST_CASE("help, version and devices") {
    const Sandbox box;
    CHECK(runDiorama(box, {"--version"}).out == "diorama " DIORAMA_VERSION "\n");
    CHECK(contains(runDiorama(box, {"--help"}).out, "inspect"));
    CHECK(contains(runDiorama(box, {"devices"}).out, "llvmpipe"));
}

TEST_CASE("each kind of failure has its exit status, says what to do, and writes nothing") {
    const Sandbox box;
    box.write("good.json", R"({"objects": [{"model": "cube"}]})");
    box.write("bad.json", R"({"objects": [{"model": "cub"}]})");
    struct Failure {
        Words arguments;
        int status;
        std::string says;
        Words launcher;
    };
    const std::vector<Failure> failures{
        {{"render", "bad.json", "-o", "a.png"}, 1, "bad.json:1:24: error: "},
        {{"render", "bad.json", "-o", "a.png"}, 1, "bad.json:1:24: error: ", withoutDevice},
        {{"inspect", "gone.json"}, 1, "cannot find"},
        {{"render", "good.json"}, 2, "needs -o"},
        {{"rendr", "good.json"}, 2, "did you mean `diorama render`?"},
        {{"render", "good.json", "-o", "a.tiff"}, 2, ".png"},
        {{"render", "good.json", "-o", "a.png", "--size", "0x5"}, 2, "WxH"},
        {{"render", "good.json", "-o", "a.png", "--size", "16000x16000"}, 2, "limit"},
        {{"render", "good.json", "-o", "a.png", "--time", "nan"}, 2, "needs a number"},
        {{"render", "good.json", "-o", "a.png", "--set", "fov"}, 2, "PATH=VALUE"},
        {{"render", "good.json", "-o", "a.mp4"}, 2, "--duration"},
        {{"render", "good.json", "-o", "a-%d.png", "--frames", "5:5"}, 2, "A below B"},
        {{"render", "good.json", "-o", "a.png"}, 3, "mesa-vulkan-drivers", withoutDevice},
        {{"render", "good.json", "-o", "a.png", "--device", "voodoo"}, 3, "diorama devices"},
        {{"render", "good.json", "-o", "no/a.png"}, 3, "create its folder"},
        {{"good.json"}, 3, "diorama render"},
    };
    for (const Failure& failure : failures) {
        const Outcome outcome = runDiorama(box, failure.arguments, failure.launcher);
        INFO(fmt::format("{}: {}", fmt::join(failure.arguments, " "), outcome.err));
        CHECK(outcome.status == failure.status);
        CHECK(contains(outcome.err, failure.says));
    }
    CHECK(box.list() == Words{"bad.json", "good.json"});
}

TEST_CASE("inspect gives matrices, exact bounds and bindings, with no device") {
    const Sandbox box;
    box.writeCorners();
    box.write("a.vert", "attribute vec4 a_position; uniform mat4 u_transform; void main() { gl_Position = "
                        "u_transform * a_position; }");
    box.write("a.frag", "uniform sampler2D map; uniform float gain = 2.0; void main() { gl_FragColor = gain "
                        "* texture2D(map, vec2(0)); }");
    box.write(
        "s.json",
        flatScene(
            R"("objects": [{"name": "tri", "model": {"positions": [[0, 0, 0], [1, 0, 0], [0, 1, 0]]}, "material": {"vertex": "a.vert", "fragment": "a.frag", "texture": "corners.png"}}],
        "animation": {"tracks": [{"target": "objects.tri.rotation.z", "rate": 45}]})"));
    const Outcome outcome =
        runDiorama(box, {"inspect", "s.json", "--json", "--time", "1", "--size", "200x100"}, withoutDevice);
    REQUIRE(outcome.status == 0);
    nlohmann::json report = nlohmann::json::parse(outcome.out);
    const double r = std::sqrt(0.5);
    nlohmann::json& object = report["objects"][0];
    CHECK(report["size"] == nlohmann::json{200, 100});
    CHECK(report["diagnostics"].empty());
    CHECK(object["name"] == "tri");
    CHECK(object["triangles"] == 1);
    CHECK(numbersIn(object["mvp"]) ==
          Close{{r / 2, -r, 0, 0, -r / 2, -r, 0, 0, 0, 0, -0.125, 0, 0, 0, 0.5, 1}});
    CHECK(numbersIn(object["bounds"]["max"]) ==
          Close{{r, r, 0}}); // Its box, turned, would reach twice as high.
    nlohmann::json& material = report["materials"][0];
    CHECK(material["uniforms"][0]["source"] == "$mvp");
    CHECK(material["uniforms"][1]["from"] == "its initializer");
    CHECK(material["samplers"][0]["from"] == "corners.png");
    CHECK(material["inputs"][0]["from"] == "position");
    CHECK(contains(runDiorama(box, {"inspect", "s.json"}).out, "<- $mvp, from its name"));
}

TEST_CASE("check needs no device, takes many files, and fails on warnings only when strict") {
    const Sandbox box;
    box.write("good.json", R"({"objects": [{"model": "cube"}]})");
    box.write("warns.json", "{\"objects\": [{\"model\": \"cube\"}],\n \"a\\u001b[2J\": 1}");
    CHECK(runDiorama(box, {"check", "good.json", "warns.json"}, withoutDevice).status == 0);
    const Outcome strict = runDiorama(box, {"check", "--strict", "--json", "good.json", "warns.json"});
    CHECK(strict.status == 1);
    nlohmann::json first = nlohmann::json::parse(strict.out)["diagnostics"].at(0);
    first.erase("message");
    first.erase("remedy");
    CHECK(first == nlohmann::json{{"severity", "warning"},
                                  {"code", "unknown-key"},
                                  {"file", "warns.json"},
                                  {"line", 2},
                                  {"column", 2}});

    const auto onTerminal = [&](const char* noColor) {
        return run(box, {"env", noColor, "script", "-qc", executable() + " check warns.json", "/dev/null"})
            .out;
    };
    CHECK(contains(onTerminal("NO_COLOR="), "\x1b[1;35mwarning"));
    CHECK(!contains(onTerminal("NO_COLOR=1"), "\x1b"));
}

TEST_CASE("new writes a project that works from any folder, and never overwrites") {
    const Sandbox box;
    REQUIRE(runDiorama(box, {"new", "my scene"}).status == 0);
    CHECK(box.list("my scene") ==
          Words{"crate.png", "scene.json", "scene.schema.json", "surface.frag", "surface.vert"});
    const Outcome rendered =
        runDiorama(box, {"render", "my scene/scene.json", "-o", "a.png", "--size", "64x64"},
                   {"env", "LC_ALL=de_DE.UTF-8"});
    CHECK(rendered.err == "");
    CHECK(readPicture(box / "a.png").centre() != readPicture(box / "a.png").at(0, 0));

    fs::remove(box / "my scene/crate.png");
    box.write("my scene/scene.json", "mine");
    CHECK(runDiorama(box, {"new", "my scene"}).status == 1);
    CHECK(box.read("my scene/scene.json") == "mine");
    CHECK(!fs::exists(box / "my scene/crate.png"));
}

TEST_CASE("past each limit the refusal is clear, within 2 GiB of address space") {
    const Sandbox box;
    const auto shader = [&](const std::string& name, const std::string& glsl) {
        return box.write(name + ".frag", glsl).filename();
    };
    std::string macros = "#define M0 x x\n";
    for (int i = 1; i < 40; ++i) {
        macros += fmt::format("#define M{} M{} M{}\n", i, i - 1, i - 1);
        box.write(fmt::format("deep{}.glsl", i), fmt::format("#include \"deep{}.glsl\"", i + 1));
        box.write(fmt::format("wide{}.glsl", i),
                  i < 30 ? repeated(fmt::format("#include \"wide{}.glsl\"\n", i + 1), 2) : "");
    }
    fs::resize_file(box.write("large.json", ""), limits::sceneBytes + 1);
    box.write("huge.png", std::string("\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\1\0\0\0\1\0\0\x08\x06\0\0\0", 29));
    const std::vector<fs::path> files{
        "large.json",
        box.write("nested.json", repeated("[", 1'000'000)),
        box.write("values.json", "[" + repeated("0,", limits::sceneValues + 1) + "]"),
        box.write("objects.json", "{\"objects\": [" + repeated("{},", limits::objects + 1) + "]}"),
        box.write("keys.json", R"({"animation": {"tracks": [{"target": "camera.up.x", "keys": [)" +
                                   repeated(R"({"time": 0, "value": 0},)", limits::keysPerTrack + 1) +
                                   "]}]}}"),
        box.write("lights.json", "{\"lights\": [" + repeated("{},", limits::lights + 1) + "]}"),
        box.write("image.json", R"({"materials": {"m": {"texture": "huge.png"}}})"),
        box.write("size.json", R"({"window": {"size": [16000, 16000]}})"),
        shader("macros", macros + "M39"),
        shader("deep", "#include \"deep1.glsl\""),
        shader("wide", "#include \"wide1.glsl\""),
        shader("sum",
               "void main() { float x = 0.0; gl_FragColor = vec4(" + repeated("x + ", 100'000) + "x); }"),
        shader("block", "uniform vec4 many[100000]; void main() { gl_FragColor = many[1]; }"),
    };
    for (const fs::path& file : files) {
        const Outcome outcome = runDiorama(box, {"check", file}, {"prlimit", "--as=2147483648"});
        INFO(file.string(), outcome.err);
        CHECK(outcome.status == 1);
        CHECK(contains(outcome.err, "[limit]"));
    }
}

TEST_CASE("structs that double at each level, or nest very deep, are refused as over a limit") {
    const Sandbox box;
    for (const auto& [levels, members] :
         {std::pair(30, "S{0} a; S{0} b;"), std::pair(30, "S{0} a, b;"), std::pair(5000, "S{0} a;")}) {
        std::string glsl = "struct S0 { float a; };\n";
        for (int i = 1; i <= levels; ++i)
            glsl += fmt::format("struct S{} {{ {} }};\n", i, fmt::format(fmt::runtime(members), i - 1));
        box.write("a.frag", fmt::format("{}void main() {{ S{} s; gl_FragColor = vec4(1); }}", glsl, levels));
        const Outcome outcome = runDiorama(box, {"check", "a.frag"});
        CHECK(outcome.status == 1);
        CHECK_MESSAGE(contains(outcome.err, levels == 30 ? "a.frag:14: error: " : "a.frag:129: error: "),
                      outcome.err);
        CHECK(contains(outcome.err, "[limit]"));
    }
}

TEST_CASE("a file opens whatever its name has in it") {
    const Sandbox box;
    for (const char* name : {"a\nb.frag", "a\\b.frag", "a\tb.frag", "a\"b.frag", "a\\new.frag"}) {
        box.write(name, "void main() { gl_FragColor = vec4(1); }");
        const Outcome outcome = runDiorama(box, {"check", name});
        CHECK_MESSAGE(outcome.status == 0, outcome.err);
    }
}

TEST_CASE("a list of valid keys or sources is whole") {
    const Sandbox box;
    box.write("a.frag", "uniform float k; void main() { gl_FragColor = vec4(k); }");
    const std::string said = describe(
        box.tryLoad(
               R"({"materials": {"m": {"qqqqqqq": 1, "fragment": "a.frag", "uniforms": {"k": "$qqqqqqq"}}}})")
            .diagnostics);
    for (const std::vector<std::string>& names : {keyNamesOf<Material>(), sourceNames()})
        CHECK_MESSAGE(contains(said, fmt::format("use one of: {}\n", fmt::join(names, ", "))), said);
}

TEST_CASE("a number past the range of its key is out-of-range, and too many of something is a limit") {
    const auto codeOf = [](const std::string& scene) {
        return Sandbox().tryLoad(scene).diagnostics.all().at(0).code;
    };
    for (const char* scene : {R"({"exposure": 1e16})", R"({"window": {"size": [16385, 1]}})",
                              R"({"passes": [{"objects": true, "repeat": 1001}]})",
                              R"({"models": {"m": {"vertices": 16777217}}})",
                              R"({"objects": [{"grid": {"count": [2000001, 1, 1]}}]})",
                              R"({"passes": [{"objects": true, "size": [16385, 1]}]})",
                              R"({"passes": [{"compute": "a.comp", "threads": 268435457}]})"})
        CHECK_MESSAGE(codeOf(scene) == Code::outOfRange, std::string(scene));
    for (const char* scene :
         {R"({"lights": [{}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {}]})",
          R"({"objects": [{"grid": {"count": [2000, 2000, 1]}}]})",
          R"({"passes": [{"compute": "a.comp", "threads": [65536, 65536]}]})"})
        CHECK_MESSAGE(codeOf(scene) == Code::limit, std::string(scene));
}

} // namespace diorama::test
