// The manual, the examples and the schema, against the product.
#include "base/text.hpp"
#include "frame/sources.hpp"
#include "support/process.hpp"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <regex>
#include <set>

namespace diorama::test {
namespace {

std::vector<fs::path> filesIn(const fs::path& folder, std::string_view extensions) {
    std::vector<fs::path> files;
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator(repository() / folder))
        if (isOneOf(extensionOf(entry.path()), extensions))
            files.push_back(entry.path());
    std::ranges::sort(files);
    return files;
}

std::vector<std::string> matchesIn(const std::string& text, const std::string& pattern) {
    const std::regex expression(pattern);
    return {std::sregex_token_iterator(text.begin(), text.end(), expression, 1), {}};
}

std::vector<fs::path> exampleScenes() {
    std::vector<fs::path> scenes = filesIn("scenes", ".json");
    std::erase(scenes, repository() / "scenes/scene.schema.json");
    return scenes;
}

int validateAgainstSchema(const Sandbox& box, const std::string& scene) {
    box.write("instance.json", nlohmann::json::parse(scene, nullptr, true, true).dump());
    return run(box, {"/usr/bin/python3", "-m", "jsonschema", "-i", "instance.json",
                     repository() / "scenes/scene.schema.json"})
        .status;
}

void gatherKeys(const nlohmann::json& schema, std::set<std::string>& keys) {
    for (const auto& [name, member] : schema.items()) {
        if (name == "properties")
            for (const auto& property : member.items())
                keys.insert(property.key());
        if (member.is_structured())
            gatherKeys(member, keys);
    }
}

} // namespace

TEST_CASE("the example scenes give no warning") {
    Words arguments{"check", "--strict"};
    for (const fs::path& scene : exampleScenes())
        arguments.push_back(scene);
    const Outcome outcome = runDiorama({}, arguments);
    CHECK(outcome.err == "");
    CHECK(std::ranges::count(outcome.out, '\n') >= 10);
}

TEST_CASE("the schema file is what the program prints, accepts the examples and refuses mistakes") {
    const Sandbox box;
    CHECK(runDiorama(box, {"schema"}).out == readFile(repository() / "scenes/scene.schema.json"));
    for (const fs::path& scene : exampleScenes())
        CHECK_MESSAGE(validateAgainstSchema(box, readFile(scene)) == 0, scene.string());
    for (const char* mistake :
         {R"({"camrea": {}})", R"({"projection": {"fov": 180}})",
          R"({"objects": [{"children": [{"position": [1]}]}]})", R"({"exposure": "time"})"})
        CHECK_MESSAGE(validateAgainstSchema(box, mistake) == 1, mistake);
}

TEST_CASE("every JSON example in the manual is a scene without a warning") {
    // They may name the files of the starter project and of some examples, and the shaders that the manual
    // has.
    const Sandbox box;
    REQUIRE(runDiorama(box, {"new", "."}).status == 0);
    fs::copy(repository() / "scenes/shaders/particles", box.path());
    for (const char* file :
         {"scenes/lamp.json", "scenes/data/summits.csv", "assets/robot.glb", "assets/beat.ogg"})
        fs::copy(repository() / file, box.path());
    std::vector<fs::path> pages = filesIn("docs", ".md");
    pages.push_back(repository() / "README.md");
    for (const fs::path& page : pages)
        for (const std::string& shader : matchesIn(readFile(page), "```glsl\n// (\\w+\\.\\w+\n[^`]*)```"))
            box.write(shader.substr(0, shader.find('\n')), shader.substr(shader.find('\n')));
    std::size_t count = 0;
    for (const fs::path& page : pages)
        for (const std::string& example : matchesIn(readFile(page), "```jsonc?\n([^`]*)```")) {
            INFO(page.string(), example);
            box.write("example.json", example);
            CHECK(runDiorama(box, {"check", "--strict", "example.json"}).err == "");
            CHECK(validateAgainstSchema(box, example) == 0);
            ++count;
        }
    CHECK(count >= 6);
}

TEST_CASE("the manual's pictures are what the examples draw") {
    const Outcome outcome =
        run({}, {"env", "DIORAMA_UNDER_TEST=" + executable(), repository() / "tools/pictures", "--check"});
    CHECK_MESSAGE(outcome.status == 0, outcome.out, outcome.err);
}

TEST_CASE("the manual has every scene key and uniform source, and its links lead somewhere") {
    std::set<std::string> keys;
    gatherKeys(nlohmann::json::parse(readFile(repository() / "scenes/scene.schema.json")), keys);
    const std::string reference = readFile(repository() / "docs/scene.md");
    CHECK(keys.size() > 70);
    for (const std::string& key : keys)
        CHECK_MESSAGE((contains(reference, '`' + key + '`') || contains(reference, '"' + key + '"')), key);
    for (const std::string& name : sourceNames())
        CHECK_MESSAGE(contains(readFile(repository() / "docs/shaders.md"), '`' + name + '`'), name);

    std::vector<fs::path> pages = filesIn("docs", ".md");
    pages.push_back(repository() / "README.md");
    for (const fs::path& page : pages)
        for (const std::string& link : matchesIn(readFile(page), R"(\]\(([^)#]+))"))
            CHECK_MESSAGE(fs::exists(page.parent_path() / link), page.string(), link);
}

TEST_CASE("every option is in the man page") {
    const std::string manual = replaced(readFile(repository() / "packaging/diorama.1"), "\\-", "-");
    for (const Words& command : {Words{"--help"}, Words{"render", "--help"}, Words{"check", "--help"},
                                 Words{"inspect", "--help"}, Words{"probe", "--help"}}) {
        const std::vector<std::string> options = matchesIn(runDiorama({}, command).out, "(--[a-z-]+)");
        CHECK(options.size() > 5);
        for (const std::string& option : options)
            CHECK_MESSAGE(contains(manual, option), option);
    }
}

TEST_CASE("only the platform folder includes a system header") {
    // The C++ library's headers have no ending. Every other header must be that of a portable library.
    const std::regex portable(
        R"((?!csignal$)\w+|(fmt|glm|nlohmann|CLI|vulkan|glslang|diorama|spirv-tools|spirv_cross|assimp|draco|freetype|webp|backends)/.*|(SDL|imgui|stb_|tiny|kiss_)[\w.]*|(xxhash|utf8proc|libdeflate|turbojpeg|meshoptimizer|fribidi|hb-ft)\.h)");
    std::size_t count = 0;
    for (const fs::path& file : filesIn("src", ".cpp .hpp"))
        if (file.parent_path().parent_path().filename() != "platform")
            for (const std::string& header : matchesIn(readFile(file), "#include <([^>]+)>\n")) {
                CHECK_MESSAGE(std::regex_match(header, portable), file.string(), ": ", header);
                ++count;
            }
    CHECK(count > 300);
}

TEST_CASE("a folder includes only the folders before it") {
    const Words order{"platform", "base",      "formula", "scene",  "assets", "shader",
                      "import",   "stage",     "frame",   "load",   "gpu",    "render",
                      "export",   "workspace", "viewer",  "remote", "cli"};
    for (const fs::path& file : filesIn("src", ".cpp .hpp"))
        for (const std::string& folder : matchesIn(readFile(file), "#include \"(\\w+)/")) {
            const std::string own = *file.lexically_relative(repository() / "src").begin();
            CHECK_MESSAGE(std::ranges::find(order, folder) - std::ranges::find(order, own) <= 0,
                          file.string());
            CHECK_MESSAGE((own != "gpu" || isOneOf(folder, "gpu base platform")), file.string());
        }
}

} // namespace diorama::test
