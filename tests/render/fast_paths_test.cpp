// Each way of saving time, against the plain way.

#include "assets/images/photographs.hpp"
#include "base/archive.hpp"
#include "base/text.hpp"
#include "support/gltf_builder.hpp"
#include "support/live_window.hpp"

#include <doctest/doctest.h>
#include <stb_image.h>

namespace diorama::test {
namespace {

void makeWithImageMagick(const Sandbox& box, const std::string& words) {
    REQUIRE(run(box, {"sh", "-c", "convert -seed 1 " + words}).status == 0);
}

/// The largest difference from what stb_image makes of the file.
int distanceFromStb(const std::optional<Image>& image, const std::string& file) {
    REQUIRE(image);
    std::array<int, 3> shape{};
    const std::unique_ptr<stbi_uc, decltype(&stbi_image_free)> expected(
        stbi_load_from_memory(reinterpret_cast<const stbi_uc*>(file.data()), static_cast<int>(file.size()),
                              shape.data(), &shape[1], &shape[2], 4),
        stbi_image_free);
    int most = 0;
    for (std::size_t i = 0; i < image.value_or(Image()).data.size(); ++i)
        most = std::max(most, std::abs(image->data[i] - expected.get()[i]));
    return most;
}

/// A square with three textures: one in the GLB itself, one beside it, and one in a data URI that is no
/// image.
void writeTexturedGlb(const Sandbox& box) {
    makeWithImageMagick(box, "-size 1100x700 plasma:fractal -depth 8 held.png");
    makeWithImageMagick(box, "-size 64x64 plasma:fractal beside.jpg");
    GltfBuilder gltf;
    gltf.addSquare();
    gltf.primitive()["material"] = 0;
    const std::string held = box.read("held.png");
    gltf.json["images"] = {{{"bufferView", gltf.view(std::vector(held.begin(), held.end()))}},
                           {{"uri", "beside.jpg"}},
                           {{"uri", "data:,junk"}}};
    gltf.merge(
        R"({"textures": [{"source": 0}, {"source": 1}, {"source": 2}], "materials": [{"normalTexture": {"index": 1}, "occlusionTexture": {"index": 2},
        "pbrMetallicRoughness": {"baseColorTexture": {"index": 0}, "metallicFactor": 0}}]})");
    gltf.write(box);
    gltf.json["buffers"][0].erase("uri");
    const auto sized = [](const std::string& label, const std::string& bytes) {
        const auto size = static_cast<std::uint32_t>(bytes.size());
        return std::string(reinterpret_cast<const char*>(&size), 4) + label + bytes;
    };
    box.write("model.glb", std::string("glTF\2\0\0\0\0\0\0\0", 12) + sized("JSON", gltf.json.dump()) +
                               sized(std::string("BIN\0", 4), box.read("model data.bin")));
}

std::size_t drawsOf(const std::shared_ptr<const Stage>& stage) {
    return Animator(stage).frame({.size = {64, 64}}).drawCount();
}

} // namespace

TEST_CASE("the quick PNG and JPEG decoders agree with the general one, and leave it what they do not know") {
    const Sandbox box;
    const std::string noise = "-size 37x21 plasma:fractal -depth 8 ";
    for (const std::string kind : {"PNG24", "PNG32"})
        for (int filter = 0; filter <= 5; ++filter) {
            makeWithImageMagick(box, fmt::format("{} {} -quality 9{} {}:a.png", noise,
                                                 kind == "PNG32" ? "-alpha copy" : "", filter, kind));
            CHECK(distanceFromStb(decodePlainPng(box.read("a.png"), {37, 21}), box.read("a.png")) == 0);
        }
    CHECK(!decodePlainPng(box.read("a.png").substr(0, 500), {37, 21}));
    makeWithImageMagick(box, noise + "-interlace PNG PNG24:a.png");
    CHECK(!decodePlainPng(box.read("a.png"), {37, 21}));
    for (const std::string options :
         {"-sampling-factor 1x1", "-sampling-factor 2x2", "-interlace JPEG", "-colorspace Gray"}) {
        makeWithImageMagick(box, noise + options + " a.jpg");
        CHECK(distanceFromStb(decodePlainJpeg(box.read("a.jpg"), {37, 21}), box.read("a.jpg")) <=
              3); // The format leaves rounding open.
    }
}

TEST_CASE("textures that are read as they are uploaded give the same picture and the same warning") {
    const Sandbox box;
    writeTexturedGlb(box);
    const LoadResult plain = Loader().load({box / "model.glb", {"window.size=200,100"}});
    REQUIRE(plain.stage);
    const Outcome outcome =
        runDiorama(box, {"render", box / "model.glb", "--size", "200x100", "-o", "out.png"});
    CHECK(readPicture(box / "out.png").data == draw(plain.stage).data);
    CHECK(contains(outcome.err, plain.diagnostics.all().at(0).message));

    LiveWindow window(box, {"model.glb", "--no-ui", "--size", "200x100"});
    CHECK(window.shows(readPicture(box / "out.png")));
    CHECK(window.says("[missing-texture]"));
    makeWithImageMagick(box, "-size 8x8 xc:#c080ff beside.jpg");
    CHECK(window.shows(rendered(box, {"model.glb", "--size", "200x100"})));
    window.close();
}

TEST_CASE("a texture that is larger than the staging buffer arrives whole") {
    const Sandbox box;
    makeWithImageMagick(box, "-size 1100x700 plasma:fractal -depth 8 a.png");
    CHECK(draw(box.load(R"({"window": {"size": [1100, 700], "samples": 1},
        "objects": [{"model": "screen", "material": {"shading": "unlit", "texture": {"file": "a.png", "filter": "nearest"}}}]})"))
              .data == readPicture(box / "a.png").data);
}

TEST_CASE("a mesh that is large enough to be read and uploaded on several threads arrives whole") {
    // A roof of thin strips, with its ridge at x = 0. The smaller goes through the staging buffer, in pieces.
    const Sandbox box;
    const auto corner = [](std::uint32_t index, std::uint32_t strips) {
        const float x = 2 * static_cast<float>(index >> 1) / static_cast<float>(strips) - 1;
        return glm::vec3(x, index % 2 == 0 ? 1 : -1, -std::abs(x));
    };
    for (const std::uint32_t strips : {1U << 15, 1U << 17}) {
        std::string stl = std::string(80, ' ') + toBytes(2 * strips);
        std::string ply =
            fmt::format("ply\nformat binary_little_endian 1.0\nelement vertex {}\nproperty float x\n"
                        "property float y\nproperty float z\nelement face {}\n"
                        "property list uchar uint vertex_indices\nend_header\n",
                        2 * strips + 2, 2 * strips);
        for (std::uint32_t i = 0; i < 2 * strips + 2; ++i)
            ply += toBytes(corner(i, strips));
        for (std::uint32_t i = 0; i < 2 * strips; ++i) {
            const std::array face{i, i + 1 + i % 2, i + 2 - i % 2};
            ply += toBytes(std::uint8_t{3}, face);
            stl += toBytes(glm::vec3(0), corner(face[0], strips), corner(face[1], strips),
                           corner(face[2], strips), std::uint16_t{0});
        }
        box.write("roof.stl", stl);
        box.write("roof.ply", ply);
        for (const char* file : {"roof.stl", "roof.ply"}) {
            const Picture picture = draw(box.load(flatScene(fmt::format(
                R"("objects": [{{"model": "{}", "material": {{"shading": "normals"}}}}])", file))));
            CHECK(picture.count({37, 128, 218}) == 32 * 64);
            CHECK(picture.count({218, 128, 218}) == 32 * 64);
        }
    }
}

TEST_CASE("a crowd with a user's shaders is one draw, with the picture that a draw for each gives") {
    const Sandbox box;
    const std::string scene = flatScene(
        R"("objects": [{"model": "cube", "scale": 0.07, "rotation": [20, 30, 0], "grid": {"count": [16, 16, 1], "spacing": 0.12},
        "material": {"vertex": "a.vert", "fragment": "a.frag"}}])");
    for (const auto& [declarations, place] : std::map<std::string, std::string>{
             {"#version 330\nuniform mat4 model, view, projection; uniform mat3 normalMatrix; mat4 same(mat4 "
              "model) { return model; }",
              "n = normalMatrix * normal; gl_Position = projection * view * same(model)"},
             {"#version 450\nlayout(set = 0, binding = 0) uniform U { mat4 model; mat4 mvp; } u;",
              "n = mat3(u.model) * normal * 9.0; gl_Position = u.mvp"}}) {
        box.write("a.frag", "#version 450\nlayout(location = 0) in vec3 n; layout(location = 0) out vec4 c; "
                            "void main() { c = vec4(normalize(n) * 0.5 + 0.5, 1); }");
        const std::string shader =
            fmt::format("{}\nin vec3 position, normal; out vec3 n; void main() {{ {} * vec4(position, 1); }}",
                        declarations, place);
        box.write("a.vert", shader);
        const std::shared_ptr<const Stage> shared = box.load(scene);
        box.write("a.vert", replaced(shader, "main() {", "main() { int copy = gl_InstanceIndex;"));
        const std::shared_ptr<const Stage> apart = box.load(scene);
        CHECK(drawsOf(shared) == 1);
        CHECK(drawsOf(apart) == 256);
        CHECK(draw(shared).data == draw(apart).data);
        CHECK(draw(shared).count(black) < 64 * 48);
    }
    box.write(
        "a.frag",
        "#version 450\nuniform mat4 model; layout(location = 0) out vec4 c; void main() { c = model[3]; }");
    box.write(
        "a.vert",
        "#version 330\nuniform mat4 mvp; in vec4 position; void main() { gl_Position = mvp * position; }");
    CHECK(drawsOf(box.load(scene)) == 256);
}

TEST_CASE("a global table becomes a uniform unless it is written to, and gives its own values") {
    const Sandbox box;
    std::vector<std::string> entries;
    for (int i = 0; i < 64; ++i)
        entries.push_back(fmt::format("Dot({}, vec2({}.0, -0.5))", i * i, i));
    for (const auto& [qualifier, change, isUniform] :
         {std::tuple("const", "", true), {"", "", true}, {"", "dots[x].at.y += 0.0;", false}}) {
        box.write(
            "a.frag",
            fmt::format(
                "#version 330\nstruct Dot {{ int n; vec2 at; }}; {} Dot dots[] = Dot[]({}); out vec4 c;\n"
                "void main() {{ int x = int(gl_FragCoord.x); {} c = vec4(dots[x].n, dots[x].at, "
                "dots.length()); }}",
                qualifier, fmt::join(entries, ","), change));
        const std::string scene = flatScene(R"("passes": [{"fragment": "a.frag"}])");
        const LoadResult loaded = box.tryLoad(scene);
        CHECK(describe(loaded.diagnostics) == "");
        CHECK((loaded.stage->surfaces.front().uniforms.size() > 64) == isUniform);
        CHECK(loaded.stage->scene.passes[0].shader.uniforms.entries.empty());
        const Picture picture = drawFloats(box, scene);
        for (const double x : {0, 7, 63})
            CHECK(picture.numbersAt(static_cast<int>(x), 3) == Close{{x * x, x, -0.5, 64}});
    }
}

} // namespace diorama::test
