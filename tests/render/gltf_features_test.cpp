// The corners of glTF that exporters reach, and what a scene can choose from a model.

#include "assets/tangents.hpp"
#include "base/text.hpp"
#include "support/drawing.hpp"
#include "support/gltf_builder.hpp"

#include <doctest/doctest.h>

namespace diorama::test {
namespace {

GltfBuilder redSquare() {
    GltfBuilder gltf;
    gltf.addSquare();
    gltf.primitive()["material"] = 0;
    gltf.merge(
        R"({"materials": [{"pbrMetallicRoughness": {"baseColorFactor": [1, 0, 0, 1]}, "extensions": {"KHR_materials_unlit": {}}}]})");
    return gltf;
}

Picture drawGltf(GltfBuilder& gltf, const Settings& settings = {}, double time = 0, const Sandbox& box = {}) {
    gltf.write(box);
    return draw(box.load(flatScene(R"("objects": [{"name": "it", "model": "model.gltf"}])"), settings),
                {.time = time});
}

void skinToNode1(GltfBuilder& gltf) {
    gltf.attributes()["JOINTS_0"] = gltf.accessor("VEC4", std::vector<std::uint8_t>(16));
    gltf.attributes()["WEIGHTS_0"] = gltf.accessor("VEC4", std::vector<float>(16, 0.25));
    gltf.json["skins"][0]["joints"] = {1};
}

void addClip(GltfBuilder& gltf, const std::string& path, const std::string& type,
             const std::vector<float>& values) {
    gltf.json["animations"][0]["samplers"][0] = {{"input", gltf.accessor("SCALAR", {0, 2})},
                                                 {"output", gltf.accessor(type, values)}};
    gltf.json["animations"][0]["channels"][0] = {{"sampler", 0}, {"target", {{"node", 0}, {"path", path}}}};
}

} // namespace

TEST_CASE("a mirrored skin keeps its front, and flat normals follow a skin") {
    GltfBuilder gltf = redSquare();
    skinToNode1(gltf);
    gltf.merge(
        R"({"nodes": [{"mesh": 0, "skin": 0, "scale": [-1, 1, 1], "children": [1]}, {"translation": [0.5, 0, 0]}]})");
    CHECK(drawGltf(gltf).quarters() == std::array{red, black, red, black});
    gltf.merge(
        R"({"nodes": [{"mesh": 0, "skin": 0}, {"matrix": [1, 0, 0, 0, 0, 1, -1, 0, 0, 0, 1, 0, 0, 0, 0, 1]}]})");
    CHECK(drawGltf(gltf, {"objects.it.material.shading=normals"}).centre() == Pixel{128, 218, 218});
}

TEST_CASE("integers may be written as fractions, and lines glow") {
    GltfBuilder gltf = redSquare();
    gltf.primitive()["material"] = 0.0;
    gltf.json["accessors"][0]["count"] = 4.0;
    CHECK(drawGltf(gltf).centre() == red);
    gltf.primitive()["mode"] = 3;
    gltf.merge(
        R"({"materials": [{"pbrMetallicRoughness": {"baseColorFactor": [1, 0, 0, 1]}, "emissiveFactor": [0, 1, 0]}]})");
    CHECK(drawGltf(gltf).count(yellow) > 100);
}

TEST_CASE("a clip morphs instances too, and the rest pose is a clip") {
    GltfBuilder gltf = redSquare();
    gltf.primitive()["targets"][0]["POSITION"] = gltf.accessor("VEC3", {1, 0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0});
    gltf.json["nodes"][0]["extensions"]["EXT_mesh_gpu_instancing"]["attributes"]["TRANSLATION"] =
        gltf.accessor("VEC3", {0, 0.5, 0});
    addClip(gltf, "weights", "SCALAR", {0, 1});
    CHECK(drawGltf(gltf, {}, 1).quarters() == std::array{black, red, black, black});
    CHECK(drawGltf(gltf, {"objects.it.clip=rest"}, 1).quarters() == std::array{red, red, black, black});
}

TEST_CASE("a texture may be on any UV set, and tangents follow the normal map's") {
    const Sandbox box;
    box.writeCorners();
    box.writePng("leaning.png", 1, {0xcc80e6ff});
    GltfBuilder gltf = redSquare();
    gltf.attributes()["TEXCOORD_3"] = gltf.accessor("VEC2", {1, 0, 0, 0, 1, 1, 0, 1});
    gltf.merge(
        R"({"images": [{"uri": "corners.png"}, {"uri": "leaning.png"}], "samplers": [{"magFilter": 9728}], "textures": [{"source": 0, "sampler": 0}, {"source": 1}],
        "materials": [{"pbrMetallicRoughness": {"baseColorTexture": {"index": 0, "texCoord": 3}}, "extensions": {"KHR_materials_unlit": {}}}]})");
    CHECK(drawGltf(gltf, {}, 0, box).quarters() == std::array{green, red, yellow, blue});

    // U runs leftwards in that set, so the normal leans to -X.
    gltf.merge(
        R"({"materials": [{"normalTexture": {"index": 1, "texCoord": 3}, "pbrMetallicRoughness": {"metallicFactor": 0}}]})");
    CHECK(drawGltf(gltf, {"environment.intensity=0", R"(lights=[{"direction": [1, 0, 0]}])"}, 0, box)
              .centre()
              .r > 150);
    CHECK(drawGltf(gltf, {"environment.intensity=0", R"(lights=[{"direction": [-1, 0, 0]}])"}, 0, box)
              .centre() == black);
}

TEST_CASE(
    "tangents split where UVs mirror, join across copies of a vertex, and count faces by their angles") {
    Mesh mirrored{.vertices = {{{0, 0, 0}, {0, 1, 0}, {1, 0, 0}, {-1, 0, 0}}},
                  .uvs = {{0, 1}, {0, 0}, {1, 1}, {1, 1}},
                  .indices = {0, 2, 1, 0, 1, 3}};
    finishMesh(mirrored);
    generateTangents(mirrored);
    for (int corner = 0; corner < 6; ++corner)
        CHECK(mirrored.vertices.tangents.at(mirrored.indices[corner]) ==
              (corner < 3 ? glm::vec4(1, 0, 0, 1) : glm::vec4(-1, 0, 0, -1)));

    // At the origin, 90 degrees of a face whose U runs along X meet 45 of a larger one whose U runs along Y.
    Mesh fan{.vertices = {{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 0}, {0, 9, 0}, {-9, 9, 0}}},
             .uvs = {{0, 0}, {1, 0}, {0, -1}, {0, 0}, {1, 0}, {1, -1}},
             .indices = countingOrder(6)};
    finishMesh(fan);
    generateTangents(fan);
    for (const int vertex : {0, 3})
        CHECK(numbersOf(Vec4(fan.vertices.tangents.at(vertex))) ==
              Close{{2 / std::sqrt(5), 1 / std::sqrt(5), 0, 1}, 1e-6});
}

TEST_CASE("a variant is chosen by name") {
    GltfBuilder gltf = redSquare();
    gltf.json["materials"][1] = gltf.json["materials"][0];
    gltf.json["materials"][1]["pbrMetallicRoughness"]["baseColorFactor"] = {0, 0, 1, 1};
    gltf.merge(
        R"({"extensions": {"KHR_materials_variants": {"variants": [{"name": "same"}, {"name": "Sea"}]}}})");
    gltf.primitive()["extensions"] = nlohmann::json::parse(
        R"({"KHR_materials_variants": {"mappings": [{"material": 1, "variants": [1]}]}})");
    CHECK(drawGltf(gltf).centre() == red);
    CHECK(drawGltf(gltf, {"objects.it.variant=same"}).centre() == red);
    const Sandbox box;
    CHECK(drawGltf(gltf, {"objects.it.variant=sea"}, 0, box).centre() == blue);
    CHECK(contains(describe(box.tryLoad(box.read("scene.json"), {"objects.it.variant=see"}).diagnostics),
                   "did you mean \"Sea\""));
}

TEST_CASE("a model's camera brings its lens, and moves with the clip") {
    GltfBuilder gltf = redSquare();
    gltf.merge(
        R"({"nodes": [{"camera": 0}, {"mesh": 0}, {"name": "Plan", "camera": 1, "translation": [0, 0.5, 3]}],
        "cameras": [{"name": "Dolly", "type": "perspective", "perspective": {"yfov": 1.5707963, "znear": 0.1}},
                    {"type": "orthographic", "orthographic": {"xmag": 2, "ymag": 2, "znear": 0.1, "zfar": 9}}]})");
    addClip(gltf, "translation", "VEC3", {0, 0, 1, 0, 0, 3});
    const Sandbox box;
    gltf.write(box);
    const auto extent = [&](const std::string& name, double time) {
        const LoadResult loaded =
            Loader().load({box / "model.gltf", {"window.size=64,64", "camera.name=" + name}});
        REQUIRE_MESSAGE(loaded.stage, describe(loaded.diagnostics));
        return draw(loaded.stage, {.time = time}).extent();
    };
    CHECK(extent("dolly", 0) == Close{{16, 47, 16, 47}});
    CHECK(extent("dolly", 1) == Close{{24, 39, 24, 39}});
    CHECK(extent("Plan", 0) == Close{{24, 39, 32, 47}});
}

TEST_CASE("a lamp in real candela is turned down, unless the scene sets an exposure") {
    GltfBuilder gltf = redSquare();
    gltf.merge(
        R"({"materials": [{"pbrMetallicRoughness": {"baseColorFactor": [0.5, 0.5, 0.5, 1], "metallicFactor": 0}, "extensions": {"KHR_materials_specular": {"specularFactor": 0}}}],
        "nodes": [{"mesh": 0}, {"translation": [0, 0, 5], "extensions": {"KHR_lights_punctual": {"light": 0}}}],
        "extensions": {"KHR_lights_punctual": {"lights": [{"type": "point", "intensity": 54351}]}}})");
    const auto level = [&](Settings settings) {
        settings.insert(settings.end(), {"environment.intensity=0", "toneMapping=linear"});
        return drawGltf(gltf, settings).centre().r / 255.0;
    };
    CHECK(level({}) == doctest::Approx(0.5 * 2.5 / pi).epsilon(0.005));
    CHECK(level({"exposure=0.001"}) == doctest::Approx(0.5 * 54.351 / 25 / pi).epsilon(0.005));
}

} // namespace diorama::test
