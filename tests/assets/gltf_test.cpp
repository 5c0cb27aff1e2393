#include "base/text.hpp"
#include "support/drawing.hpp"
#include "support/gltf_builder.hpp"

#include <meshoptimizer.h>
#include <webp/encode.h>

#include <algorithm>

namespace diorama::test {
namespace {

constexpr std::string_view modelObject = R"("objects": [{"model": "model.gltf"}])";
const float halfRoot2 = std::sqrt(0.5F);

std::shared_ptr<const Stage> loadBuilt(GltfBuilder& gltf, const Settings& settings = {},
                                       const Sandbox& box = {}) {
    gltf.write(box);
    return box.load(flatScene(modelObject), settings);
}

/// In the world, for every item in turn.
Close posedVertices(GltfBuilder& gltf, double time = 0, const Settings& settings = {}) {
    Animator animator(loadBuilt(gltf, settings));
    const Frame& frame = animator.frame({time, {1, 1}});
    Close result{{}, 1e-6};
    for (const Item& item : frame.items)
        for (const glm::vec3& position : frame.verticesOf(item).positions)
            std::ranges::copy(numbersOf(transformPoint(item.matrix, position)).numbers,
                              std::back_inserter(result.numbers));
    return result;
}

GltfBuilder points(const std::vector<float>& positions) {
    GltfBuilder gltf;
    gltf.attributes()["POSITION"] = gltf.accessor("VEC3", positions);
    gltf.primitive()["mode"] = 0;
    return gltf;
}

void animate(GltfBuilder& gltf, int node, const char* path, const char* type, const char* curve,
             const std::vector<float>& values) {
    gltf.json["animations"].push_back(
        {{"name", curve},
         {"channels", {{{"sampler", 0}, {"target", {{"node", node}, {"path", path}}}}}},
         {"samplers",
          {{{"input", gltf.accessor("SCALAR", {0, 2})},
            {"output", gltf.accessor(type, values)},
            {"interpolation", curve}}}}});
}

/// A square with an unlit material, to which `material` adds.
GltfBuilder unlitSquare(const Sandbox& box, std::string_view material) {
    box.writeCorners();
    GltfBuilder gltf;
    gltf.addSquare();
    gltf.primitive()["material"] = 0;
    gltf.merge(
        R"({"images": [{"uri": "corners.png"}], "samplers": [{"magFilter": 9728}], "textures": [{"source": 0, "sampler": 0}],
                   "materials": [{"extensions": {"KHR_materials_unlit": {}}, "pbrMetallicRoughness": {"baseColorTexture": {"index": 0}}}]})");
    gltf.json["materials"][0].merge_patch(nlohmann::json::parse(material));
    return gltf;
}

} // namespace

TEST_CASE("glTF: nodes nest, share meshes and instance, and only the scene's are shown") {
    GltfBuilder gltf = points({1, 0, 0});
    gltf.merge(
        R"({"scenes": [{"nodes": [1]}], "nodes": [{"mesh": 0, "rotation": [0, 0, 1, 0], "scale": [2, 2, 2]},
        {"mesh": 0, "children": [0], "matrix": [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 10, 20, 30, 1]}, {"mesh": 0}]})");
    CHECK(posedVertices(gltf) == Close{{11, 20, 30, 8, 20, 30}});
    CHECK(loadBuilt(gltf)->meshes.size() == 1);

    gltf.json["nodes"][0]["extensions"]["EXT_mesh_gpu_instancing"]["attributes"] = {
        {"TRANSLATION", gltf.accessor("VEC3", {0, 1, 0, 0, 0, 1})},
        {"SCALE", gltf.accessor("VEC3", {1, 1, 1, 3, 3, 3})}};
    CHECK(posedVertices(gltf) == Close{{11, 20, 30, 8, 18, 30, 4, 20, 32}});
}

TEST_CASE("glTF: interleaved, quantized and sparse accessors") {
    GltfBuilder gltf = points({0, 0, 0});
    gltf.attributes()["POSITION"] =
        gltf.accessor<std::int16_t>("VEC3", {9, 9, 32767, -32768, 0, 9, 9, 9, 0, 0, -32767, 9}, true);
    gltf.json["accessors"][1].update({{"byteOffset", 4}, {"count", 2}});
    gltf.json["bufferViews"][1]["byteStride"] = 12;
    CHECK(posedVertices(gltf) == Close{{1, -1, 0, 0, 0, -1}});

    gltf.json["accessors"][1] = {
        {"type", "VEC3"},
        {"componentType", 5126},
        {"count", 2},
        {"sparse",
         {{"count", 1},
          {"indices", {{"bufferView", gltf.view<std::uint8_t>({1})}, {"componentType", 5121}}},
          {"values", {{"bufferView", gltf.view<float>({4, 5, 6})}}}}}};
    CHECK(posedVertices(gltf) == Close{{0, 0, 0, 4, 5, 6}});
}

TEST_CASE("glTF: every primitive mode") {
    using Indices = std::vector<std::uint32_t>;
    const std::array<Indices, 7> expected{{{0, 1, 2, 3},
                                           {0, 1, 2, 3},
                                           {0, 1, 1, 2, 2, 3, 3, 0},
                                           {0, 1, 1, 2, 2, 3},
                                           {0, 1, 2},
                                           {0, 1, 2, 1, 3, 2},
                                           {1, 2, 0, 2, 3, 0}}};
    for (std::size_t mode = 0; mode < expected.size(); ++mode) {
        GltfBuilder gltf = points(std::vector<float>(12));
        gltf.primitive()["mode"] = mode;
        CHECK(loadBuilt(gltf)->meshes[0]->indices == expected[mode]);
    }
}

TEST_CASE("glTF: meshopt, with a fallback buffer that has no data") {
    const std::vector<float> positions{1, 2, 3, 4, 5, 6};
    std::vector<unsigned char> packed(meshopt_encodeVertexBufferBound(2, 12));
    packed.resize(meshopt_encodeVertexBuffer(packed.data(), packed.size(), positions.data(), 2, 12));
    GltfBuilder gltf = points(std::vector<float>(6));
    const std::size_t index = gltf.view(packed);
    nlohmann::json source = gltf.json["bufferViews"][index];
    source.update({{"byteStride", 12}, {"count", 2}, {"mode", "ATTRIBUTES"}});
    gltf.json["bufferViews"][0].update(
        {{"buffer", 1}, {"extensions", {{"EXT_meshopt_compression", source}}}});
    gltf.merge(
        R"({"extensionsRequired": ["EXT_meshopt_compression"], "buffers": [null, {"byteLength": 24, "extensions": {"EXT_meshopt_compression": {"fallback": true}}}]})");
    CHECK(posedVertices(gltf) == Close{{1, 2, 3, 4, 5, 6}});
}

TEST_CASE("glTF: step, linear and cubic-spline clips, chosen by name or index, and looping") {
    GltfBuilder gltf = points({1, 0, 0});
    animate(gltf, 0, "rotation", "VEC4", "LINEAR", {0, 0, 0, 1, 0, 0, halfRoot2, halfRoot2});
    animate(gltf, 0, "scale", "VEC3", "STEP", {3, 3, 3, 5, 5, 5});
    animate(gltf, 0, "translation", "VEC3", "CUBICSPLINE",
            {9, 9, 9, 0, 0, 0, 0, 4, 0, 0, 0, 8, 4, 0, 0, 9, 9, 9});
    CHECK(posedVertices(gltf, 2 + 2 / 3.0) == Close{{std::sqrt(3) / 2, 0.5, 0}});
    CHECK(posedVertices(gltf, 1.9, {"objects.0.clip=STEP"}) == Close{{3, 0, 0}});
    // At t = 1/4 the Hermite weights of the end value, the out-tangent and the in-tangent are 5/32, 9/64 and
    // -3/64, and the span is 2.
    CHECK(posedVertices(gltf, 0.5, {"objects.0.clip=2"}) ==
          Close{{1 + 4 * 5 / 32.0, 2 * 4 * 9 / 64.0, -2 * 8 * 3 / 64.0}});
}

TEST_CASE("glTF: a morph applies before the skin, and a skinned mesh ignores its own node") {
    GltfBuilder gltf = points({2, 0, 0, 2, 0, 0});
    gltf.attributes().update({{"JOINTS_0", gltf.accessor<std::uint8_t>("VEC4", {1, 0, 0, 0, 0, 1, 0, 0})},
                              {"WEIGHTS_0", gltf.accessor("VEC4", {1, 0, 0, 0, 0.75, 0.25, 0, 0})}});
    gltf.primitive()["targets"] = {{{"POSITION", gltf.accessor("VEC3", {2, 0, 0, 0, 0, 0})}}};
    gltf.merge(
        R"({"nodes": [{"mesh": 0, "skin": 0, "translation": [99, 0, 0], "weights": [0.5]}, {"children": [2], "translation": [0, 0, 1]},
                             {"translation": [1, 0, 0], "rotation": [0, 0, 0.70710678, 0.70710678]}], "skins": [{"joints": [1, 2]}]})");
    gltf.json["skins"][0]["inverseBindMatrices"] =
        gltf.accessor("MAT4", {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0,  0, 0, 1,
                               1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, -1, 0, 0, 1});
    // The elbow at x = 1 swings (3, 0, 0) to (1, 2, 0), and (2, 0, 0) a quarter of the way to (1, 1, 0). The
    // root lifts both by 1.
    CHECK(posedVertices(gltf) == Close{{1, 2, 1, 1.75, 0.25, 1}});
    animate(gltf, 0, "weights", "SCALAR", "LINEAR", {0, 4});
    CHECK(posedVertices(gltf, 1) == Close{{1, 5, 1, 1.75, 0.25, 1}});
}

TEST_CASE("glTF: skins and morphs move under built-in shading and under a vertex shader that knows nothing "
          "of them") {
    const Sandbox box;
    box.write("a.vert",
              "attribute vec4 position; uniform mat4 mvp; void main() { gl_Position = mvp * position; }");
    GltfBuilder gltf;
    gltf.addSquare();
    gltf.attributes().update({{"JOINTS_0", gltf.accessor("VEC4", std::vector<std::uint8_t>(16))},
                              {"WEIGHTS_0", gltf.accessor("VEC4", std::vector<float>(16, 0.25))}});
    gltf.primitive()["targets"] = {
        {{"POSITION", gltf.accessor("VEC3", {0, 0.25, 0, 0, 0.25, 0, 0, 0, 0, 0, 0, 0})}}};
    gltf.merge(R"({"nodes": [{"mesh": 0, "skin": 0, "weights": [1]}, {}], "skins": [{"joints": [1]}]})");
    animate(gltf, 1, "translation", "VEC3", "LINEAR", {0, 0, 0, 0.5, 0, 0});
    for (const Settings& settings : {Settings{}, Settings{R"(objects.0.material={"vertex": "a.vert"})"}})
        CHECK(draw(loadBuilt(gltf, settings, box), {.time = 1}).extent() == Close{{24, 55, 8, 47}});
}

TEST_CASE("glTF: a mesh may be skinned at one node and not at the next") {
    GltfBuilder gltf;
    gltf.addSquare();
    gltf.attributes().update({{"JOINTS_0", gltf.accessor("VEC4", std::vector<std::uint8_t>(16))},
                              {"WEIGHTS_0", gltf.accessor("VEC4", std::vector<float>(16, 0.25))}});
    gltf.merge(
        R"({"nodes": [{"mesh": 0, "skin": 0}, {"mesh": 0}, {"translation": [0.25, 0, 0]}], "skins": [{"joints": [2]}]})");
    CHECK(draw(loadBuilt(gltf)).extent() == Close{{16, 55, 16, 47}});
}

TEST_CASE("glTF: UV sets, texture transforms, vertex colours and WebP") {
    const Sandbox box;
    GltfBuilder plain = unlitSquare(box, "{}");
    CHECK(draw(loadBuilt(plain, {}, box)).quarters() == uprightCorners);
    box.write("a.frag",
              "uniform sampler2D any; varying vec2 uv; void main() { gl_FragColor = texture2D(any, uv); }");
    CHECK(draw(loadBuilt(plain, {R"(objects.0.material={"fragment": "a.frag"})"}, box)).quarters() ==
          uprightCorners);

    GltfBuilder second =
        unlitSquare(box, R"({"pbrMetallicRoughness": {"baseColorTexture": {"texCoord": 1}}})");
    second.attributes()["TEXCOORD_1"] =
        second.accessor<std::uint8_t>("VEC2", {255, 0, 0, 0, 255, 255, 0, 255}, true);
    CHECK(draw(loadBuilt(second, {}, box)).quarters() == std::array{green, red, yellow, blue});

    // A quarter turn and this offset take (u, v) to (v, 1 - u).
    GltfBuilder turned = unlitSquare(
        box,
        R"({"pbrMetallicRoughness": {"baseColorTexture": {"extensions": {"KHR_texture_transform": {"rotation": 1.5707963, "offset": [0, 1]}}}}})");
    CHECK(draw(loadBuilt(turned, {}, box)).quarters() == std::array{blue, red, yellow, green});

    plain.attributes()["COLOR_0"] = plain.accessor("VEC3", std::vector<float>(12, 0.215861));
    CHECK(draw(loadBuilt(plain, {}, box)).quarters()[3] == Pixel{128, 128, 0});

    const std::array<std::uint8_t, 4> texel{10, 200, 90, 255};
    std::uint8_t* encoded = nullptr;
    const std::size_t size = WebPEncodeLosslessRGBA(texel.data(), 1, 1, 4, &encoded);
    GltfBuilder webp = unlitSquare(box, "{}");
    webp.json["images"][1] = {{"bufferView", webp.view(std::vector(encoded, encoded + size))},
                              {"mimeType", "image/webp"}};
    webp.json["textures"][0]["extensions"]["EXT_texture_webp"]["source"] = 1;
    WebPFree(encoded);
    CHECK(draw(loadBuilt(webp, {}, box)).centre() == Pixel{10, 200, 90});
}

TEST_CASE("glTF: alpha modes and double-sided materials") {
    const Sandbox box;
    const auto topLeft = [&](const std::string& keys, const Settings& settings = {}) {
        GltfBuilder gltf = unlitSquare(
            box,
            fmt::format(R"({{"pbrMetallicRoughness": {{"baseColorFactor": [1, 1, 1, 0.4]}}, {}}})", keys));
        return draw(loadBuilt(gltf, settings, box)).quarters()[0];
    };
    CHECK(topLeft(R"("alphaMode": "OPAQUE")") == red);
    CHECK(topLeft(R"("alphaMode": "BLEND")") == Pixel{102, 0, 0});
    CHECK(topLeft(R"("alphaMode": "MASK")") == black);
    CHECK(topLeft(R"("alphaMode": "MASK", "alphaCutoff": 0.3)") == red);
    CHECK(topLeft(R"("doubleSided": false)", {"camera.position.z=-5"}) == black);
    CHECK(topLeft(R"("doubleSided": true)", {"camera.position.z=-5"}) == green);
}

TEST_CASE("glTF: a damaged file gets an error that names it and the part") {
    const std::vector<std::pair<std::string, std::string>> damage{
        {R"({"op": "replace", "path": "/accessors/0/count", "value": 5})",
         "accessor 0 (POSITION of mesh 0 primitive 0): its 5 elements run past"},
        {R"({"op": "replace", "path": "/accessors/0/count", "value": 3})",
         "mesh 0 primitive 0: it has 4 texture coordinates for 3"},
        {R"({"op": "replace", "path": "/accessors/0", "value": {"type": "VEC3", "componentType": 5126, "count": 4000000000}})",
         "accessor 0"},
        {R"({"op": "add", "path": "/accessors/0/byteOffset", "value": 18446744073709551612})", "accessor 0"},
        {R"({"op": "replace", "path": "/accessors/0/type", "value": "VEC2"})", "2 components where 3"},
        {R"({"op": "replace", "path": "/bufferViews/1/byteLength", "value": 999})", "buffer view 1"},
        {R"({"op": "replace", "path": "/meshes/0/primitives/0/attributes/POSITION", "value": 7})",
         "accessor 7"},
        {R"({"op": "add", "path": "/meshes/0/primitives/0/material", "value": 0})", "material 0"},
        {R"({"op": "add", "path": "/nodes/0/children", "value": [0]})", "node 0: its parents form a cycle"},
        {R"({"op": "add", "path": "/nodes/0/scale", "value": [1e300, 1e300, 1]})", "not finite"},
        {R"({"op": "add", "path": "/buffers", "value": [{"uri": "gone.bin", "byteLength": 1}]})",
         "buffer 0: cannot find"},
        {R"({"op": "add", "path": "/buffers", "value": [{"uri": "https://diorama.invalid/a.bin", "byteLength": 1}]})",
         "only local files"},
        {R"({"op": "add", "path": "/extensionsRequired", "value": ["KHR_texture_basisu"]})",
         "requires KHR_texture_basisu"},
    };
    for (const auto& [patch, expected] : damage) {
        const Sandbox box;
        GltfBuilder gltf;
        gltf.addSquare();
        gltf.json = gltf.json.patch(nlohmann::json::parse('[' + patch + ']'));
        gltf.write(box);
        const std::string said = describe(box.tryLoad(flatScene(modelObject)).diagnostics);
        CHECK_MESSAGE((contains(said, "model.gltf: error: ") && contains(said, expected)), patch, said);
    }
}

} // namespace diorama::test
