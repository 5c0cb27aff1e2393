#include "base/text.hpp"
#include "support/drawing.hpp"
#include "support/process.hpp"

namespace diorama::test {
namespace {

const fs::path testModels = "/usr/share/assimp/models";

/// The files that must be refused, and why. Every other one must draw.
const std::map<std::string, std::string> refusals{
    {"glTF2/BoxTextured-glTF-techniqueWebGL/BoxTextured.gltf", "requires KHR_technique_webgl"},
    {"glTF2/BoxWithInfinites-glTF-Binary/BoxWithInfinites.glb", "not a finite number"},
    {"glTF2/IncorrectVertexArrays/Cube.gltf", "buffer view 2"},
    {"glTF2/IndexOutOfRange/AllIndicesOutOfRange.gltf", "index 65535 is out of range"},
    {"glTF2/IndexOutOfRange/IndexOutOfRange.gltf", "index 255 is out of range"},
    {"glTF2/MissingBin/BoxTextured.gltf", "buffer 0: cannot find"},
    {"glTF2/RecursiveNodes/RecursiveNodes.gltf", "cycle"},
    {"glTF2/SchemaFailures/sceneWrongType.gltf", "buffer 0: cannot find"},
    {"glTF2/TestNoRootNode/NoScene.gltf", "refers to scene 0"},
    {"glTF2/wrongTypes/badNumber.gltf", "'index' property is missing"},
    {"invalid/box_nested_animation_4286.dae", "Not enough data"},
    {"invalid/crash-30d6d0f7c529b3b66b4131700b7a4580cd7082df.ply", "ply"},
    {"invalid/OutOfMemory.off", "more memory"},
    {"invalid/emptyIrrMesh.xml", "Unable to read a mesh"},
    {"invalid/malformed.obj", "is out of range"},
    {"invalid/readme.txt", "not a kind of file"},
};

/// No meshes, or only a triangle with no area.
constexpr std::string_view showNothing =
    "glTF2/TestNoRootNode/SceneWithoutNodes.gltf glTF2/wrongTypes/badArray.gltf OBJ/number_formats.obj";

const Settings smallPicture{"window.size=96,96", "background=#f0f"};

Picture drawTestModel(const std::string& name, double time = 0) {
    const LoadResult result = Loader(DiskCache::forUser()).load({testModels / name, smallPicture});
    REQUIRE_MESSAGE(result.stage, describe(result.diagnostics));
    return draw(result.stage, {.time = time});
}

} // namespace

TEST_CASE(
    "every glTF2, OBJ, PLY, STL and invalid file of assimp-testmodels draws or is refused for its reason") {
    std::size_t seen = 0;
    for (const std::string folder : {"glTF2", "OBJ", "PLY", "STL", "invalid"})
        for (const fs::directory_entry& entry : fs::recursive_directory_iterator(testModels / folder)) {
            if (folder != "invalid" && !isOneOf(extensionOf(entry.path()), ".gltf .glb .obj .ply .stl"))
                continue;
            const std::string name = entry.path().lexically_relative(testModels);
            INFO(name);
            ++seen;
            if (name ==
                "PLY/pond.0.ply") { // Damaged by a line-ending conversion in one release of the package.
                const LoadResult result = Loader().load({entry.path()});
                CHECK((result.stage || contains(describe(result.diagnostics), "it ends before")));
            } else if (entry.file_size() == 0 || refusals.contains(name)) {
                const LoadResult result = Loader().load({entry.path()});
                CHECK(!result.stage);
                CHECK_MESSAGE(contains(describe(result.diagnostics),
                                       entry.file_size() == 0 ? "it is empty" : refusals.at(name)),
                              describe(result.diagnostics));
            } else {
                CHECK((drawTestModel(name).count({255, 0, 255}) == 96 * 96) == isOneOf(name, showNothing));
            }
        }
    CHECK(seen >= 99);
}

TEST_CASE("a model looks the same as GLB, with data URIs, and through Draco") {
    CHECK(drawTestModel("glTF2/BoxTextured-glTF-Binary/BoxTextured.glb").data ==
          drawTestModel("glTF2/BoxTextured-glTF-Embedded/BoxTextured.gltf").data);
    CHECK(drawTestModel("glTF2/draco/2CylinderEngine.gltf").count({255, 0, 255}) ==
          doctest::Approx(
              drawTestModel("glTF2/2CylinderEngine-glTF-Binary/2CylinderEngine.glb").count({255, 0, 255}))
              .epsilon(0.002));
}

TEST_CASE("FBX and COLLADA draw, and their clips play") {
    CHECK(drawTestModel("Collada/duck.dae").centre().b < 60); // Its texture is yellow.
    for (const std::string name :
         {"FBX/animation_with_skeleton.fbx", "Collada/anims_with_full_rotations_between_keys.DAE"})
        CHECK(drawTestModel(name, 0).data != drawTestModel(name, 0.4).data);
}

TEST_CASE(
    "an OBJ's texture is upright, found in any case and with backslashes, and a placeholder when missing") {
    const Sandbox box;
    box.writePng("Maps/Wood é.PNG", 4,
                 {0xff0000ff, 0xff0000ff, 0x00ff00ff, 0x00ff00ff, 0xff0000ff, 0xff0000ff, 0x00ff00ff,
                  0x00ff00ff, 0x0000ffff, 0x0000ffff, 0xffff00ff, 0xffff00ff, 0x0000ffff, 0x0000ffff,
                  0xffff00ff, 0xffff00ff});
    box.write("m.obj", "mtllib M.MTL\nusemtl a\nv -.5 -.5 0\nv .5 -.5 0\nv .5 .5 0\nv -.5 .5 0\nvt 0 0\nvt 1 "
                       "0\nvt 1 1\nvt 0 1\nf 1/1 2/2 3/3 4/4\n");
    box.write("a.frag",
              "uniform sampler2D t; varying vec2 uv; void main() { gl_FragColor = texture2D(t, uv); }");
    const std::string scene =
        flatScene(R"("objects": [{"model": "m.obj", "material": {"fragment": "a.frag"}}])");
    box.write("m.mtl", "newmtl a\nmap_Kd maps\\wood É.png\n");
    CHECK(draw(box.load(scene)).quarters() == uprightCorners);

    box.write("m.mtl", "newmtl a\nmap_Kd gone.png\n");
    const LoadResult result = box.tryLoad(scene);
    CHECK(contains(describe(result.diagnostics), "[missing-texture]"));
    CHECK(draw(result.stage).count({255, 0, 255}) > 100);
    CHECK(result.files.records().contains(box / "m.mtl"));
    CHECK(result.files.records().contains(box / "gone.png"));
}

TEST_CASE("a PLY with no faces is a coloured point cloud, and a cube with no normals keeps its edges") {
    const Sandbox box;
    box.write("p.ply", "ply\nformat ascii 1.0\nelement vertex 2\nproperty float x\nproperty float "
                       "y\nproperty float z\nproperty uchar red\nproperty uchar green\n"
                       "property uchar blue\nend_header\n-0.25 0.25 0 255 128 0\n0.25 -0.25 0 0 0 255\n");
    CHECK(draw(box.load(flatScene(R"("objects": [{"model": "p.ply"}])"))).quarters() ==
          std::array{Pixel{255, 128, 0}, black, black, blue});
    const Picture cube = draw(box.load(flatScene(
        fmt::format(R"("objects": [{{"model": "{}", "material": {{"shading": "normals", "cull": "none"}}}}])",
                    (testModels / "PLY/cube.ply").string()))));
    CHECK(cube.count(cube.at(48, 16)) == 32 * 32);
}

TEST_CASE("images of every ordinary kind give their colours") {
    const Sandbox box;
    struct Kind {
        const char* file;
        const char* color;
        Words options;
        Pixel expected;
    };
    const Pixel orange{204, 102, 51, 255, 3};
    const std::vector<Kind> kinds{
        {"grey.png", "gray(40%)", {"-define", "png:color-type=0"}, {102, 102, 102}},
        {"grey-alpha.png", "graya(40%,0.6)", {"-define", "png:color-type=4"}, {102, 102, 102, 153}},
        {"palette.png", "#cc6633", {"-define", "png:color-type=3"}, orange},
        {"deep.png",
         "#cc6633",
         {"-depth", "16", "-define", "png:bit-depth=16", "-define", "png:color-type=2", "-interlace", "PNG"},
         orange},
        {"progressive.jpg", "#cc6633", {"-interlace", "JPEG"}, orange},
        {"cmyk.jpg", "#cc6633", {"-colorspace", "CMYK"}, orange},
        {"a.bmp", "#cc6633", {"-type", "TrueColor"}, orange},
        {"a.tga", "#cc6633", {"-type", "TrueColor", "-compress", "RLE"}, orange},
        {"a.hdr", "#cc6633", {"-set", "colorspace", "RGB"}, orange},
    };
    for (const Kind& kind : kinds) {
        INFO(kind.file);
        Words command{"convert", "-size", "13x7", fmt::format("xc:{}", kind.color)};
        command.insert(command.end(), kind.options.begin(), kind.options.end());
        command.emplace_back(kind.file);
        REQUIRE(run(box, command).status == 0);
        const Image image = decodeImage(box.read(kind.file), kind.file);
        const glm::ivec4 last(glm::round(image.pixel(13 * 7 - 1) * 255.0F));
        CHECK(image.size == Size{13, 7});
        CHECK(Pixel{last.r, last.g, last.b, last.a} == kind.expected);
        CHECK(
            draw(
                box.load(flatScene(fmt::format(
                    R"("objects": [{{"model": "quad", "material": {{"shading": "unlit", "texture": "{}"}}}}])",
                    kind.file))))
                .centre() == Pixel{last.r, last.g, last.b});
    }
}

TEST_CASE("a scene and its shaders give one picture in every encoding and line ending, with messy paths") {
    const std::string scene = flatScene("// Décor\n\"OBJECTS\": [{\"Model\": \"Quad\", \"material\": "
                                        "{\"fragment\": \"mes shaders\\\\ÉTÉ.frag\"},},],");
    for (const Encoding encoding : {Encoding{Charset::utf8, true}, Encoding{Charset::utf16Little, true},
                                    Encoding{Charset::utf16Big}, Encoding{Charset::windows1252}})
        for (const std::string newline : {"\r\n", "\r"}) {
            const Sandbox box;
            const auto saved = [&](const std::string& text) {
                return encodeText(replaced(text, "\n", newline), encoding);
            };
            box.write("Mes Shaders/été.frag",
                      saved("// été\n#include \"à.glsl\"\nvoid main() { gl_FragColor = C; }"));
            box.write("Mes Shaders/à.glsl", saved("// ©\n#define C vec4(0, 1, \\\n 0, 1)\n"));
            const LoadResult result = box.tryLoad(saved(scene));
            CHECK(result.diagnostics.all().size() == (encoding.charset == Charset::windows1252 ? 3 : 0));
            REQUIRE_MESSAGE(result.stage, describe(result.diagnostics));
            CHECK(draw(result.stage).count(green) == 32 * 32);
        }
}

} // namespace diorama::test
