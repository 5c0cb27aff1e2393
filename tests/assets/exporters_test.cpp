// OBJ, PLY, STL, FBX, COLLADA and images, as the programs that people use write them.

#include "assets/model_file.hpp"
#include "assets/pose.hpp"
#include "base/archive.hpp"
#include "base/text.hpp"
#include "support/drawing.hpp"
#include "support/process.hpp"

#include <doctest/doctest.h>

namespace diorama::test {
namespace {

using namespace std::string_literals;

struct Opened {
    Model model;
    std::string messages;

    const Mesh& mesh(std::size_t part = 0) const { return model.meshes.at(model.parts.at(part).mesh); }
    const ModelMaterial& material() const { return model.materials.at(model.parts.at(0).material); }
    Close colorAt(std::size_t corner, std::size_t part = 0) const {
        return numbersOf(Vec3(mesh(part).colors.at(mesh(part).indices.at(corner))));
    }

    Close boundsAt(double time) const {
        Pose pose;
        poseModel(model, model.clips.empty() ? -1 : 0, time, pose);
        Box box;
        for (const Part& part : model.parts) {
            Vertices moved;
            deform(model, part, pose, moved);
            box.add(boundsOf(moved.positions).transformed(partMatrix(model, part, pose)));
        }
        return {{box.min.x, box.min.y, box.max.x, box.max.y}, 1e-5};
    }

    double area() const {
        double sum = 0;
        const auto at = [&](std::size_t corner) { return mesh().vertices.positions[mesh().indices[corner]]; };
        for (std::size_t i = 0; i < mesh().indices.size(); i += 3)
            sum += glm::length(glm::cross(at(i + 1) - at(i), at(i + 2) - at(i))) / 2;
        return sum;
    }
};

Opened opened(const std::string& name, std::string_view bytes, const Sandbox& box = {}) {
    FileSet files;
    Diagnostics diagnostics;
    Model model;
    try {
        model = loadModelFile(box.write(name, bytes), files, diagnostics);
    } catch (const InputError& error) {
        diagnostics.add(error.diagnostic);
    }
    return {std::move(model), describe(diagnostics)};
}

Close rgb(double r, double g, double b) {
    return {{r, g, b}, 0.005};
}

std::string sampleModel(const std::string& name) {
    return readFile(repository() / "tests/models" / name);
}

const std::string objSquare =
    "v -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nf 1/1 2/2 3/3 4/4\n";
const std::string plyPositions = "property float x\nproperty float y\nproperty float z\n";

Picture drawWithMtl(const Sandbox& box, const std::string& statements,
                    const std::string& light = "[0, 0, -1]") {
    box.write("m.obj", "mtllib m.mtl\nusemtl a\n" + objSquare);
    box.write("m.mtl", "newmtl a\nKs 0\nKd 1 1 1\n" + statements);
    return draw(box.load(flatScene(fmt::format(R"("toneMapping": "none", "environment": {{"intensity": 0}},
        "lights": [{{"direction": {}, "intensity": 3.14159}}], "objects": [{{"model": "m.obj"}}])",
                                               light))));
}

} // namespace

TEST_CASE("a binary PLY may start with any byte, after any line ending and in either byte order") {
    for (const std::string newline : {"\n", "\r\n", "\r"})
        for (const std::string order : {"little", "big"})
            for (int first = 0; first < 256; ++first) {
                const std::string header = fmt::format(
                    "ply\nformat binary_{}_endian 1.0\ncomment end_header\nelement vertex 1\nproperty uint8 "
                    "x\n"
                    "property list uchar short extra\nproperty short y\nproperty char z\nend_header\n",
                    order);
                const std::string data =
                    static_cast<char>(first) + "\1ab"s + (order == "big" ? "\1\2" : "\2\1") + "\xFE";
                FileSet files;
                Diagnostics diagnostics;
                const Model model =
                    importModel({"a.ply", files, diagnostics}, replaced(header, "\n", newline) + data);
                CHECK(model.meshes.at(0).vertices.positions == std::vector{glm::vec3(first, 258, -2)});
            }
}

TEST_CASE(
    "a PLY's elements come in any order and layout, with doubles, strips, edges and colours of every kind") {
    const std::string start = "ply\nformat ascii 1.0\n";
    const Opened far =
        opened("a.ply", start + "element vertex 2\nproperty double x\nproperty double y\nproperty double "
                                "z\nend_header\n0 5400000.00 0\n0 5400000.05 0\n");
    CHECK(far.mesh().bounds.size().y == doctest::Approx(0.05));
    CHECK(far.boundsAt(0) == Close{{0, 5400000, 0, 5400000.05}, 1e-6});

    const Opened faces =
        opened("a.ply", start +
                            "element face 1\nproperty uchar red\nproperty uchar green\nproperty uchar "
                            "blue\nproperty list uchar int vertex_index\n"
                            "element other 1\nproperty int a\nelement vertex 4\n" +
                            plyPositions + "end_header\n255 51 0 4 0 1\n2 3 7 0 0 0 2 0 0 2 3 0\n0 3 0");
    CHECK(faces.messages == "");
    CHECK(faces.area() == 6);
    CHECK(faces.colorAt(5) == rgb(1, 0.2, 0));

    const std::string square = "element vertex 4\n" + plyPositions;
    const std::string corners = "end_header\n0 0 0\n1 0 0\n0 1 0\n1 1 0\n";
    CHECK(opened("a.ply", start + square + "element tristrips 1\nproperty list int int vertex_indices\n" +
                              corners + "comment x\n5 0 1 2 3 -1\n")
              .area() == 1);
    CHECK(opened("a.ply", start + square + "element edge 1\nproperty int vertex1\nproperty int vertex2\n" +
                              corners + "0 3\n")
              .mesh()
              .primitive == Primitive::lines);
    CHECK(contains(opened("a.ply", start + square + "element face 1\nproperty list int int vertex_indices\n" +
                                       corners + "3 0 1 4\n")
                       .messages,
                   "index 4 is out of range"));

    CHECK(contains(opened("a.ply", start + square + "element\u00a0face 0\n" + corners).messages,
                   "is not a keyword"));
    CHECK(contains(opened("a.ply", start + square + replaced(corners, "1 1", "1 one")).messages,
                   "\"one\" is not a number"));

    const auto point = [&](const std::string& type, std::string_view names, const std::string& values) {
        std::string header = start + "element vertex 1\n" + plyPositions;
        for (const std::string_view name : split(names, ' '))
            header += fmt::format("property {} {}\n", type, name);
        return opened("a.ply", header + "end_header\n0 0 0 " + values);
    };
    CHECK(point("float", "r g b", "1 0.2 0").colorAt(0) == rgb(1, 0.2, 0));
    CHECK(point("ushort", "red green blue", "65535 13107 0").colorAt(0) == rgb(1, 0.2, 0));
    CHECK(point("uint", "rgb", "16724736").colorAt(0) == rgb(1, 0.2, 0));
    CHECK(point("float", "f_dc_0 f_dc_1 f_dc_2", "1 0 -1").colorAt(0) == rgb(0.782, 0.5, 0.218));
    CHECK(contains(point("float", "f_dc_0 f_dc_1 f_dc_2", "1 0 -1").messages, "splats"));
    CHECK(contains(point("float", "scalar_Height", "1").messages, "scalar fields"));
}

TEST_CASE("an STL's colours are read by either convention") {
    const auto stl = [](std::string header, std::uint16_t first, std::uint16_t second) {
        const std::array<float, 12> facet{0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 1, 0};
        header.resize(80, ' ');
        return opened("a.stl", header + toBytes(std::uint32_t{2}, facet, first, facet, second));
    };
    CHECK(stl("solid, though binary", 0, 0).mesh().colors.empty());
    CHECK(stl("", 0, 0).mesh().vertices.normals[0] == glm::vec3(0, 0, 1));
    CHECK(stl("VisCAM", 0x8000 | 31 << 10, 0x8000 | 31).colorAt(0) == rgb(1, 0, 0));
    CHECK(stl("VisCAM", 0x8000 | 31 << 10, 0x8000 | 31).colorAt(3) == rgb(0, 0, 1));
    const std::string magics = "COLOR=\x33\xFF\0\xFF"s;
    CHECK(stl(magics, 31, 0x8000).colorAt(0) == rgb(1, 0, 0));
    CHECK(stl(magics, 31, 0x8000).colorAt(3) == rgb(0.2, 1, 0));
    CHECK(stl(magics, 0, 0).colorAt(0) == rgb(0.2, 1, 0));
    CHECK(opened("a.stl", "SOLID vertex\r\nFACET NORMAL 0 0 1\nOUTER LOOP\nVERTEX 0 0 0\nVERTEX +2 0 "
                          "0\nVERTEX 0 1,5 0\nENDLOOP\nENDFACET\nENDSOLID vertex")
              .area() == 1.5);
}

TEST_CASE("an OBJ's colours, polygons, indices and smoothing groups") {
    for (const std::string vertices : {"v 0 0 0 1 0.2 0\nv 1 0 0 1 1 1\nv 0 1 0 1 1 1\n",
                                       "v 0 0 0 255 51 0 255\nv 1 0 0 1 1 1\nv 0 1 0 1 1 1\n",
                                       "v 0 0 0\nv 1 0 0\nv 0 1 0\n#MRGB ffff3300ffffffffffffffff\n"})
        CHECK(opened("a.obj", vertices + "f -3 -2 \\\r\n -1").colorAt(0) == rgb(1, 0.2, 0));
    const Opened mixed =
        opened("a.obj",
               "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\nv 0 0 1 1 0 0\nv 1 0 1 1 0 0\nv 0 1 1 1 0 0\nf 4 5 6\n");
    CHECK(mixed.mesh(0).colors.empty());
    CHECK(mixed.colorAt(0, 1) == rgb(1, 0, 0));
    // A U: three by two, less the square in the middle of its top.
    CHECK(
        opened("a.obj",
               "f 1 2 3 4 5 6 7 8\nv 0 0 0\nv 3 0 0\nv 3 2 0\nv 2 2 0\nv 2 1 0\nv 1 1 0\nv 1 2 0\nv 0 2 0\n")
            .area() == 5);

    std::string horseshoe =
        "f"; // Three quarters of a ring from 0.9 to 1, out along one edge and back along the other.
    for (int i = 0; i < 2000; ++i)
        horseshoe += fmt::format(" {}", i + 1);
    for (int i = 0; i < 2000; ++i) {
        const double angle = 1.5 * pi * std::min(i, 1999 - i) / 999;
        horseshoe += fmt::format("\nv {} {} 0", std::cos(angle) * (i < 1000 ? 1 : 0.9),
                                 std::sin(angle) * (i < 1000 ? 1 : 0.9));
    }
    CHECK(opened("a.obj", horseshoe).area() == doctest::Approx(0.75 * pi * 0.19).epsilon(1e-4));
    CHECK(opened("a.obj", "v 0 0 0 1 0.2 0\nv 1 0 0 2.1 1 1\nv 0 1 0 1 1 1\nf 1 2 3").colorAt(0) ==
          rgb(1, 0.2, 0));

    const auto normalAtRidge = [](const std::string& smoothing) {
        const Opened roof =
            opened("a.obj", "v 0 0 0\nv 0 1 0\nv -1 0 -1\nv 1 0 -1\n" + smoothing + "\nf 1 2 3\nf 2 1 4\n");
        return numbersOf(Vec3(roof.mesh().vertices.normals[roof.mesh().indices[0]]));
    };
    CHECK(normalAtRidge("s 1") == rgb(0, 0, 1));
    CHECK(normalAtRidge("s off") == rgb(-0.707, 0, 0.707));
    CHECK(contains(opened("a.obj", "v 0 0 0\n\nf 1 2 3").messages, "line 3: index 2 is out of range"));
}

TEST_CASE("an MTL's maps and their options take effect, or are named") {
    const Sandbox box;
    box.writeCorners();
    box.writePng("2 halves.png", 2, {0x000000ff, 0xffffffff});
    box.writePng("faint.png", 1, {0xffffff80});
    box.writePng("leaning.png", 1, {0xcc80e6ff});
    const Picture cut = drawWithMtl(box, "map_d -s 1 1 -clamp on 2 halves.png");
    CHECK(cut.at(8, 32) == black);
    CHECK(cut.at(56, 32) == white);
    CHECK(drawWithMtl(box, "map_d faint.png").centre() == Pixel{128, 128, 128});
    CHECK(drawWithMtl(box, "map_Kd -clamp on -s 0.01 0.01 1 -o 0.98 0.98 corners.png").at(5, 60) == green);

    // The normal is (0.6, 0, 0.8), so a light from +X gives 0.6, which is 203 in sRGB; and with -bm 0 none.
    CHECK(drawWithMtl(box, "map_Bump -bm 1.0 leaning.png", "[-1, 0, 0]").centre() == Pixel{203, 203, 203});
    CHECK(drawWithMtl(box, "norm -bm 0 leaning.png", "[-1, 0, 0]").centre() == black);
    std::vector<std::uint32_t>
        ramp; // It rises to the right by a hundredth of its width, which -bm makes 0.75.
    for (std::uint32_t x = 0; x < 256; ++x)
        ramp.push_back(x * 0x01010100 | 0xff);
    box.writePng("ramp.png", 256, ramp);
    CHECK(drawWithMtl(box, "bump -bm 75 ramp.png", "[1, 0, 0]").centre().r > 180);
    CHECK(drawWithMtl(box, "bump -bm 75 ramp.png", "[-1, 0, 0]").centre() == black);

    box.write("m.mtl", "newmtl a\nPr 0.125\nPm 1\nPc 0.5\ndisp ramp.png\nmap_Kd -mm 0.5 2 ramp.png\n");
    const Opened pbr = opened("m.obj", box.read("m.obj"), box);
    CHECK(Vec3(pbr.material().roughness, pbr.material().metallic, pbr.material().layers.clearcoat) ==
          Vec3(0.125, 1, 0.5));
    CHECK(contains(pbr.messages, "without the disp of its materials"));
    CHECK(contains(pbr.messages, "without the option -mm"));
}

TEST_CASE("an OBJ's names and paths match in any encoding and Unicode form") {
    const Sandbox box;
    box.writePng("cafe\u0301.png", 1, {0});
    box.writePng("дуб.png", 1, {0});
    box.writePng("表.png", 1, {0});
    for (const std::string name : {"Grün", "Gr\xFCn", "Gru\u0308n"})
        for (const std::string path : {"café.png", "caf\xE9.png", "\xE4\xF3\xE1.png", "\x95\\.png"}) {
            box.write("two words.mtl", "newmtl Gr\xFCn\rmap_Kd " + path + "\r");
            const Opened model =
                opened("a.obj", fmt::format("mtllib two words.mtl\nusemtl {}\n{}", name, objSquare), box);
            CHECK(model.messages == "");
            CHECK(fs::exists(matchCase(model.model.images.at(model.material().maps[0].image).path)));
        }
}

TEST_CASE("an FBX keeps its animation about a pivot, its geometric transform and its blend shapes") {
    CHECK(opened("a.fbx", sampleModel("pivot.fbx")).boundsAt(1) == Close{{5, 0, 6, 1}});
    CHECK(opened("a.fbx", sampleModel("geometric-transform.fbx")).boundsAt(0) == Close{{0, 0, 3, 6}});

    // The same curve, from 0 to 10 in two seconds, as the percentage of a shape that lifts one corner by 20.
    std::string shaped =
        replaced(sampleModel("pivot.fbx"), "\tAnimationStack", R"(Geometry: 20, "Geometry::lift", "Shape" {
        Indexes: *1 {
            a: 2
        }
        Vertices: *3 {
            a: 0,20,0
        }
        Normals: *3 {
            a: 0,0,0
        }
    }
    Deformer: 21, "Deformer::shapes", "BlendShape" {
    }
    Deformer: 22, "SubDeformer::lift", "BlendShapeChannel" {
    }
    AnimationStack)");
    shaped = replaced(replaced(shaped, R"(12,2, "Lcl Translation")",
                               "12,22, \"DeformPercent\"\nC: \"OO\",20,22\nC: \"OO\",22,21\nC: \"OO\",21,1"),
                      "d|X", "d|DeformPercent");
    const Opened morphing = opened("a.fbx", shaped);
    CHECK(morphing.messages == "");
    CHECK(morphing.boundsAt(1) == Close{{0, 0, 1, 2}});
}

TEST_CASE("COLLADA may have any white space, comments and encoding") {
    const std::string plain = sampleModel("red-triangle.dae");
    const std::string spaced =
        replaced(replaced(plain, "<color>", "<color>\r\n\t <!-- é -->"), "<p>", "<p> ");
    REQUIRE(spaced != plain);
    for (const Encoding encoding :
         {Encoding(), Encoding{Charset::utf16Little, true}, Encoding{Charset::windows1252}}) {
        const Opened model = opened("a.dae", encodeText(spaced, encoding));
        REQUIRE(model.messages == "");
        CHECK(numbersOf(Vec3(model.material().color)) == rgb(1, 0, 0));
        CHECK(model.area() == 0.5);
    }
}

TEST_CASE("a sound file of another version is not called damaged") {
    for (const auto& [name, bytes, version] : std::vector<std::array<std::string, 3>>{
             {"a.fbx", replaced(sampleModel("pivot.fbx"), "7400", "6100"), "FBX 6.1"},
             {"a.gltf", R"({"asset": {"version": "1.0"}})", "glTF 1.0"},
             {"a.gltf", R"({"meshes": {}})", "glTF 1.0"},
             {"a.gltf", R"({"asset": {"version": "2.1", "minVersion": "2.1"}})", "glTF 2.1"},
             {"a.glb", "glTF\1\0\0\0"s, "GLB 1"}}) {
        const std::string messages = opened(name, bytes).messages;
        CHECK_MESSAGE(contains(messages, "this file is " + version), messages);
        CHECK(!contains(messages, "damaged"));
    }
}

TEST_CASE(
    "a photograph is turned as its EXIF tag says, and a run-length BMP opens, both as ImageMagick has them") {
    const Sandbox box;
    box.writePng("a.png", 3, {0xff0000ff, 0x00ff00ff, 0x0000ffff, 0xffff00ff, 0xffffffff, 0x000000ff});
    const auto convert = [&](const std::string& words) {
        REQUIRE(run(box, {"sh", "-c", "convert " + words}).status == 0);
    };
    const auto checkSame = [&](const std::string& name) {
        convert(name + " -auto-orient -strip PNG32:expected.png");
        const Picture expected = readPicture(box / "expected.png");
        const Picture ours = readPicture(box / name);
        REQUIRE(ours.size == expected.size);
        for (std::size_t i = 0; i < ours.data.size(); ++i)
            CHECK(std::abs(ours.data[i] - expected.data[i]) < 6);
    };
    convert("a.png -quality 100 a.jpg");
    for (char orientation = 1; orientation <= 8; ++orientation) {
        box.write("b.jpg", box.read("a.jpg").insert(
                               2, "\xFF\xE1\0\x22"s + "Exif\0\0MM\0*\0\0\0\x08\0\1\1\x12\0\3\0\0\0\1\0"s +
                                      orientation + "\0\0\0\0\0\0"s));
        checkSame("b.jpg");
    }
    CHECK(decodeAsStored(box.read("b.jpg"), "").size == Size{3, 2});
    convert("a.png -scale 15x4 -type Palette -colors 200 -compress RLE BMP3:a.bmp");
    checkSame("a.bmp");

    // Four bits a pixel: a run of 1 and 0 by turns, and then 0, 0 and 1 as they are.
    const std::array<std::uint32_t, 15> header{0, 0, 62, 40, 6, 1,        1 | 4 << 16, 2,
                                               0, 0, 0,  2,  0, 0xff0000, 0x0000ff};
    const Picture nibbles{decodeImage("BM" + toBytes(header) + "\3\x10\0\3\0\x10\0\1"s, "")};
    CHECK(std::array{nibbles.at(0, 0), nibbles.at(1, 0), nibbles.at(2, 0), nibbles.at(4, 0),
                     nibbles.at(5, 0)} == std::array{blue, red, blue, red, blue});
}

} // namespace diorama::test
