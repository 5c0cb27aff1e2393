// tools/test runs this suite a second time, on a build with ThreadSanitizer.

#include "support/live_window.hpp"

#include <fstream>

namespace diorama::test {
namespace {

/// A file of each kind, all of which the centre pixel depends on. Each can make it red, green or blue.
struct Project : Sandbox {
    using Content = std::function<std::string(const Pixel&)>;

    static std::string vec3(const Pixel& c) {
        return fmt::format("{}, {}, {}", c.r / 255, c.g / 255, c.b / 255);
    }

    static std::string png(const Pixel& c) {
        const Sandbox scratch;
        scratch.writePng("a.png", 1, {static_cast<std::uint32_t>(c.r << 24 | c.g << 16 | c.b << 8 | 255)});
        return scratch.read("a.png");
    }

    static std::string gltf(const Pixel& c) {
        return fmt::format(
            R"({{"asset": {{"version": "2.0"}}, "nodes": [{{"mesh": 0}}], "images": [{{"uri": "../skin/skin.png"}}], "textures": [{{"source": 0}}],
            "materials": [{{"pbrMetallicRoughness": {{"baseColorTexture": {{"index": 0}}}}}}],
            "buffers": [{{"uri": "../bin/data.bin", "byteLength": 144}}], "bufferViews": [{{"buffer": 0, "byteLength": 144}}],
            "accessors": [{{"bufferView": 0, "componentType": 5126, "type": "VEC3", "count": 3}},
                          {{"bufferView": 0, "byteOffset": {}, "componentType": 5126, "type": "VEC3", "count": 3}}],
            "meshes": [{{"primitives": [{{"material": 0, "attributes": {{"POSITION": 0, "COLOR_0": 1}}}}]}}]}})",
            c == white   ? 36
            : c == green ? 72
                         : 108);
    }

    static std::string buffer(const Pixel& c) {
        std::vector<glm::vec3> values{{-1, -1, 0}, {1, -1, 0}, {0, 1, 0}};
        for (const Pixel& color : {c, green, blue})
            values.insert(values.end(), 3, glm::vec3(color.r, color.g, color.b) / 255.0F);
        return {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(glm::vec3)};
    }

    const std::map<fs::path, Content> files{
        {"scene/s.json",
         [](const Pixel& c) {
             return flatScene(fmt::format(
                 R"("objects": [{{"model": "../model/m.gltf", "material": {{"fragment": "../shader/a.frag",
                 "textures": {{"map": "../texture/t.png"}}, "uniforms": {{"tint": [{}]}}}}}}])",
                 vec3(c)));
         }},
        {"shader/a.frag",
         [](const Pixel& c) {
             return fmt::format("#include \"outer.glsl\"\nuniform sampler2D map, skin; uniform vec3 tint; "
                                "varying vec4 color;\nvoid main() {{"
                                "gl_FragColor = vec4(tint * INCLUDED * vec3({}), 1) * color * texture2D(map, "
                                "vec2(0)) * texture2D(skin, vec2(0)); }}",
                                vec3(c));
         }},
        {"include/inner.glsl",
         [](const Pixel& c) { return fmt::format("#define INCLUDED vec3({})", vec3(c)); }},
        {"texture/t.png", png},
        {"model/m.gltf", gltf},
        {"bin/data.bin", buffer},
    };

    Project() {
        for (const auto& [name, content] : files)
            write(name, content(white));
        write("skin/skin.png", png(white));
        write("shader/outer.glsl", "#include \"../include/inner.glsl\"");
    }

    void saveByRename(const fs::path& name, std::string_view bytes) const {
        fs::rename(write(name.string() + '~', bytes), *this / name);
    }
};

const Words projectArguments{"scene/s.json", "--no-ui", "--size", "200x200"};

using Save = std::function<void(const Project&, const fs::path&, const std::string&)>;

const std::map<std::string, Save> waysOfSaving{
    {"in place",
     [](const Project& p, const fs::path& name, const std::string& bytes) { p.write(name, bytes); }},
    {"by rename",
     [](const Project& p, const fs::path& name, const std::string& bytes) { p.saveByRename(name, bytes); }},
    {"delete, then create",
     [](const Project& p, const fs::path& name, const std::string& bytes) {
         fs::remove(p / name);
         p.write(name, bytes);
     }},
    {"truncate, then write in parts",
     [](const Project& p, const fs::path& name, const std::string& bytes) {
         p.write(name, "");
         std::ofstream file(p / name, std::ios::binary | std::ios::app);
         file << bytes.substr(0, bytes.size() / 2) << std::flush << bytes.substr(bytes.size() / 2);
     }},
    {"through a link",
     [](const Project& p, const fs::path& name, const std::string& bytes) {
         p.saveByRename("elsewhere" / name, bytes);
         if (!fs::is_symlink(p / name)) {
             fs::remove(p / name);
             fs::create_symlink("../elsewhere" / name, p / name);
         }
     }},
    {"by replacing the folder",
     [](const Project& p, const fs::path& name, const std::string& bytes) {
         fs::copy(p / name.parent_path(), p / "next");
         p.write("next" / name.filename(), bytes);
         fs::remove_all(p / name.parent_path());
         fs::rename(p / "next", p / name.parent_path());
     }},
};

} // namespace

TEST_SUITE_BEGIN("reload");

TEST_CASE("each kind of file, saved each way, goes through missing, good, broken and good") {
    const Project project;
    LiveWindow window(project, projectArguments);
    REQUIRE(window.showsAtCentre(white));
    for (const auto& file : project.files)
        for (const auto& way : waysOfSaving) {
            const auto& [name, content] = file;
            const Save& save = way.second;
            INFO(file.first.string(), ", saved ", way.first);
            fs::remove(project / name);
            REQUIRE(window.showsAtCentre(white, true));
            save(project, name, content(green));
            REQUIRE(window.showsAtCentre(green));
            save(project, name, "{ broken");
            REQUIRE(window.showsAtCentre(green, true));
            save(project, name, content(blue));
            REQUIRE(window.showsAtCentre(blue));
            save(project, name, content(white));
            REQUIRE(window.showsAtCentre(white));
        }
    CHECK(window.says("include/inner.glsl:1: error: "));
    project.write("skin/skin.png", Project::png(yellow));
    CHECK(window.showsAtCentre(yellow));
    window.close();
}

TEST_CASE("of fifty quick saves the last wins, with inotify and with polling") {
    for (const char* option : {"--paused", "--poll"}) {
        const Project project;
        Words arguments = projectArguments;
        arguments.emplace_back(option);
        LiveWindow window(project, arguments);
        REQUIRE(window.showsAtCentre(white));
        for (const Pixel& last : {green, yellow}) {
            for (int i = 1; i <= 50; ++i)
                project.write("include/inner.glsl",
                              project.files.at("include/inner.glsl")(i == 50      ? last
                                                                     : i % 2 == 0 ? red
                                                                                  : blue));
            CHECK(window.showsAtCentre(last));
        }
        window.close();
    }
}

TEST_CASE("a window opens on a missing or broken file, and a shader may then change its whole interface") {
    const Sandbox box;
    box.writePng("t.png", 1, {0x0000ffff});
    LiveWindow window(box, {"s.json", "--no-ui", "--size", "200x200"});
    constexpr Pixel nothingYet{26, 28, 33};
    REQUIRE(window.showsAtCentre(nothingYet, true));
    box.write("a.frag", "\nvoid main() { oops; }");
    box.write(
        "s.json",
        flatScene(
            R"("objects": [{"model": "quad", "material": {"fragment": "a.frag", "texture": "t.png", "uniforms": {"a": 1, "b": [0, 1, 0]}}}])"));
    REQUIRE(window.says("a.frag:2: error: 'oops'"));
    for (const auto& [glsl, color] :
         {std::pair(
              "uniform float a; uniform vec3 b; void main() { gl_FragColor = vec4(b + vec3(a, 0, 0), 1); }",
              yellow),
          std::pair("uniform vec3 b; uniform mat4 view; uniform float a; void main() { gl_FragColor = vec4(b "
                    "* a * view[0][0], 1); }",
                    green),
          std::pair("uniform sampler2D t; varying vec2 uv; varying vec3 normal; void main() { gl_FragColor = "
                    "texture2D(t, uv) * normal.z; }",
                    blue),
          std::pair("void main() { gl_FragColor = vec4(1); }", white)}) {
        box.write("a.frag", glsl);
        CHECK(window.showsAtCentre(color));
    }
    box.write("a.frag", "oops");
    CHECK(window.showsAtCentre(white, true));
    window.close(1);
}

TEST_CASE("the last good picture goes on animating under an error") {
    const Sandbox box;
    box.write("a.frag", "uniform float u_time; void main() { gl_FragColor = vec4(0, step(0.5, fract(u_time * "
                        "2.0)), 1, 1); }");
    LiveWindow window(box, {"a.frag", "--size", "600x400"});
    REQUIRE(window.showsAtCentre(blue));
    window.xdotool("key w");
    box.write("a.frag", "oops");
    for (const Pixel& color : {blue, Pixel{0, 255, 255}, blue})
        CHECK(window.shows([&](const Picture& p) { return p.at(100, 200) == color && p.at(2, 2).g == 18; }));
    window.close(1);
}

TEST_CASE("a scene that loads but does not fit the device leaves the last good picture") {
    const Sandbox box;
    // The model matrix keeps the copies from sharing a draw.
    box.write("a.frag", "uniform vec4 many[4000]; uniform float g; uniform mat4 model; "
                        "void main() { gl_FragColor = many[3999] + vec4(0, g, model[3].w, 1); }");
    const auto scene = [](int side, int level) {
        return flatScene(
            fmt::format(R"("objects": [{{"model": "quad", "grid": {{"count": [{0}, {0}, 1], "spacing": 0}},
            "material": {{"fragment": "a.frag", "uniforms": {{"many": [0, 0, 0, 0], "g": {1}}}}}}}])",
                        side, level));
    };
    box.write("s.json", scene(1, 0));
    LiveWindow window(box, {"s.json", "--no-ui", "--size", "200x200"});
    REQUIRE(window.showsAtCentre(blue));
    box.write("s.json", scene(200, 1));
    CHECK(window.showsAtCentre(blue, true));
    CHECK(window.says("2 GiB"));
    box.write("s.json", scene(1, 1));
    CHECK(window.showsAtCentre({0, 255, 255}));
    window.close();
}

TEST_SUITE_END();

} // namespace diorama::test
