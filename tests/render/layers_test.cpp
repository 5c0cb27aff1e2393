// Image-based light and the material layers, against sums and formulas that are worked out here.

#include "base/text.hpp"
#include "support/drawing.hpp"
#include "support/gltf_builder.hpp"

#include <doctest/doctest.h>
#include <stb_image_write.h>

namespace diorama::test {
namespace {

Close light(const Vec3& rgb, double tolerance = 0.002) {
    return {{rgb.r, rgb.g, rgb.b, 1}, tolerance};
}

/// The linear light at the origin, seen from +Z.
Close lightAtOrigin(const Sandbox& box, const std::string& members, int frame = 0) {
    return drawFloats(box,
                      replaced(flatScene(R"("toneMapping": "linear", )" + members), "[64, 64]", "[65, 65]"),
                      "", frame)
        .numbersAt(32, 32);
}

/// A square with this glTF material, and nothing to light it but `lamp`.
Close squareWith(const std::string& material, const Vec3& toLamp, const std::string& others = "",
                 const Sandbox& box = {}) {
    GltfBuilder gltf;
    gltf.addSquare();
    gltf.primitive()["material"] = 0;
    gltf.merge(R"({"images": [{"uri": "map.png"}], "textures": [{"source": 0}], "materials": [)" +
               replaced(material, "\"+", "\"KHR_materials_") + "]}");
    gltf.write(box);
    return lightAtOrigin(
        box,
        fmt::format(
            R"("environment": {{"intensity": 0}}, "lights": [{{"position": [{}, {}, {}], "intensity": 1}}], "objects": [{{"model": "model.gltf"}}{}])",
            toLamp.x, toLamp.y, toLamp.z, others));
}

const Vec3 headOn(0, 0, 1);
const Vec3 slanted(0.6, 0, 0.8);
const std::string blackPaint =
    R"("pbrMetallicRoughness": {"baseColorFactor": [0, 0, 0, 1], "metallicFactor": 0, "roughnessFactor": 0.5})";
/// Head on, GGX is 1 / (4 pi alpha^2) times the reflectance.
constexpr double peakAtHalf = 16 / (4 * pi);

using Sky = std::function<double(const Vec3&)>;

Vec3 directionOf(double u, double v) {
    return {std::sin(2 * pi * (u - 0.5)) * std::sin(pi * v), std::cos(pi * v),
            -std::cos(2 * pi * (u - 0.5)) * std::sin(pi * v)};
}

void writePanorama(const Sandbox& box, int height, const Sky& sky) {
    std::vector<float> pixels;
    for (int y = 0; y < height; ++y)
        for (int x = 0; x < 2 * height; ++x)
            pixels.push_back(
                static_cast<float>(sky(directionOf((x + 0.5) / (2 * height), (y + 0.5) / height))));
    stbi_write_hdr((box / "sky.hdr").c_str(), 2 * height, height, 1, pixels.data());
}

/// What a white metal that faces +Z reflects straight back after one bounce, summed over every direction.
double reflectedOnce(double roughness, const Sky& sky) {
    constexpr int height = 300;
    const double a2 = std::pow(roughness, 4);
    double sum = 0;
    for (int y = 0; y < height; ++y)
        for (int x = 0; x < 2 * height; ++x) {
            const Vec3 l = directionOf((x + 0.5) / (2 * height), (y + 0.5) / height);
            const double distribution = a2 / (pi * std::pow((1 + l.z) / 2 * (a2 - 1) + 1, 2));
            const double visibility = 0.5 / (l.z + std::sqrt(a2 + (1 - a2) * l.z * l.z));
            sum += l.z > 0 ? sky(l) * distribution * visibility * l.z * std::sqrt(1 - l.y * l.y) *
                                 std::pow(pi / height, 2)
                           : 0;
        }
    return sum;
}

} // namespace

TEST_CASE("light from an image agrees with a sum over the whole sphere") {
    const Sandbox box;
    const Sky sky = [](const Vec3& d) { return d.x * 0.6 + d.z * 0.8 > 0.85 ? 2 : 0.25; };
    writePanorama(box, 128, sky);
    for (const double roughness : {0.4, 0.6, 1.0}) {
        // Grey metal: each further bounce keeps the mean reflectance of what the last one lost.
        const double lost = 1 - reflectedOnce(roughness, [](const Vec3& /*d*/) { return 1; });
        const double expected = 0.5 * reflectedOnce(roughness, sky) / (1 - (0.5 + 0.5 / 21) * lost);
        CHECK(lightAtOrigin(
                  box, fmt::format(R"("environment": {{"file": "sky.hdr"}}, "objects": [{{"model": "quad",
            "material": {{"color": [0.735357, 0.735357, 0.735357], "metallic": 1, "roughness": {}}}}}])",
                                   roughness)) == light(Vec3(expected), expected * 0.07));
    }
}

TEST_CASE("diffuse light is true where a bright window is half below the surface's horizon") {
    const Sandbox box;
    const Sky sky = [](const Vec3& d) { return d.x > 0.9 ? 8 : 0.25; };
    writePanorama(box, 256, sky);
    // The part of a cap of half angle a that lies above the horizon, weighted by the cosine, is a - sin a cos
    // a.
    const double angle = std::acos(0.9);
    const double expected = 0.25 + 7.75 * (angle - std::sin(angle) * std::cos(angle)) / pi;
    CHECK(lightAtOrigin(box, R"("environment": {"file": "sky.hdr"},
        "objects": [{"model": "quad", "material": {"ior": 1, "roughness": 1}}])") ==
          light(Vec3(expected), expected * 0.02));
}

TEST_CASE("a sun gives the same light overhead as its solid angle says") {
    const Sandbox box;
    writePanorama(box, 64, [](const Vec3& d) { return d.y > 0.999 ? 32 : 0; });
    const Picture picture = drawFloats(
        box, R"({"window": {"size": [9, 9]}, "toneMapping": "linear", "environment": {"file": "sky.hdr"},
        "camera": {"position": [0, 1, 0], "up": [0, 0, -1]}, "objects": [{"model": "plane", "material": {"roughness": 1}}]})");
    CHECK(picture.numbersAt(4, 4) == light(Vec3(32 * std::pow(std::sin(pi / 64), 2)), 0.0015));
}

TEST_CASE("in a white furnace no layer gains or loses light") {
    const Sandbox box;
    writePanorama(box, 8, [](const Vec3& /*d*/) { return 0.5; });
    const Picture picture =
        drawFloats(box, flatScene(R"("toneMapping": "linear", "environment": {"file": "sky.hdr"}, "objects": [
        {"model": "sphere", "position": [-0.5, 0.5, 0], "material": {"metallic": 0.5, "roughness": 0.8}},
        {"model": "sphere", "position": [0.5, 0.5, 0], "material": {"clearcoat": 1, "ior": 2}},
        {"model": "sphere", "position": [-0.5, -0.5, 0], "material": {"sheen": 1}},
        {"model": "sphere", "position": [0.5, -0.5, 0], "material": {"transmission": 1, "thickness": 1, "roughness": 0.3}}])"));
    for (int i = 0; i < 64 * 64; ++i)
        CHECK(picture.numbersAt(i % 64, i / 64) == light(Vec3(0.5), 0.005));
}

TEST_CASE("ior, specular and specular-glossiness set the reflectance") {
    CHECK(squareWith("{" + blackPaint + R"(, "extensions": {"+ior": {"ior": 3}}})", headOn) ==
          light(Vec3(0.25 * peakAtHalf)));
    const Sandbox box;
    box.writePng("map.png", 1, {0xff80ff80});
    CHECK(squareWith("{" + blackPaint + R"(, "extensions": {"+specular": {"specularColorFactor": [10, 10, 50],
        "specularTexture": {"index": 0}, "specularColorTexture": {"index": 0}}}})",
                     headOn, "", box) == light(Vec3(0.4, 0.4 * 0.2159, 1) * (128 / 255.0) * peakAtHalf));
    CHECK(
        squareWith(
            R"({"extensions": {"+pbrSpecularGlossiness": {"diffuseFactor": [1, 0, 0, 1], "specularFactor": [0, 0.25, 0.1], "glossinessFactor": 0.5}}})",
            headOn) == light({0.75 / pi, 0.25 * peakAtHalf, 0.1 * peakAtHalf}));
}

TEST_CASE("clear coat, sheen and anisotropy follow their formulas") {
    const std::string matte =
        R"({"pbrMetallicRoughness": {"baseColorFactor": [1, 0, 0, 1], "metallicFactor": 0}, "extensions": {"+specular": {"specularFactor": 0}, )";
    CHECK(squareWith(matte + R"("+clearcoat": {"clearcoatFactor": 1, "clearcoatRoughnessFactor": 0.5}}})",
                     headOn) == light(Vec3(0.96 / pi, 0, 0) + 0.04 * peakAtHalf));
    // With roughness 1, Charlie's distribution is 3 sin(h) / 2 pi, and here sin(h) squared is 0.1.
    CHECK(squareWith(matte + R"("+sheen": {"sheenColorFactor": [0, 1, 0], "sheenRoughnessFactor": 1}}})",
                     slanted)
              .numbers[1] == doctest::Approx(3 * std::sqrt(0.1) / (2 * pi) / 4 * 0.8).epsilon(0.001));

    const auto brushed = [](double rotation) {
        return squareWith(
            fmt::format(
                R"({{"pbrMetallicRoughness": {{"roughnessFactor": 0.5}}, "extensions": {{"+anisotropy": {{"anisotropyStrength": 1, "anisotropyRotation": {}}}}}}})",
                rotation),
            slanted);
    };
    const auto expected = [](double alphaX, double alphaY) {
        const double distribution = 1 / (pi * alphaX * alphaY * std::pow(0.1 / (alphaX * alphaX) + 0.9, 2));
        return light(Vec3(distribution * 0.5 / (0.8 + std::hypot(0.6 * alphaX, 0.8)) * 0.8));
    };
    CHECK(brushed(0) == expected(1, 0.25));
    CHECK(brushed(pi / 2) == expected(0.25, 1));
}

TEST_CASE("a film a quarter of a wave thick cancels green's reflection, and one of half a wave does not") {
    const auto greenAt = [](double nanometres) {
        return squareWith(
                   fmt::format(
                       R"({{{}, "extensions": {{"+iridescence": {{"iridescenceFactor": 1, "iridescenceIor": 1.2247,
            "iridescenceThicknessMaximum": {}}}}}}})",
                       blackPaint, nanometres),
                   headOn)
                   .numbers[1] /
               peakAtHalf;
    };
    CHECK(greenAt(545 / 1.2247 / 4) < 0.002);
    CHECK(greenAt(545 / 1.2247 / 2) == doctest::Approx(0.04).epsilon(0.005));
}

TEST_CASE("glass shows what is behind it, absorbed, bent and split") {
    const std::string glass =
        R"({"pbrMetallicRoughness": {"metallicFactor": 0, "roughnessFactor": 0}, "extensions": {"+transmission": {"transmissionFactor": 1})";
    const std::string wall =
        R"(, {"model": "quad", "position": [0, 0, -1], "material": {"shading": "unlit", "color": "#ff80ff"}})";
    const Vec3 aside(1, 0, 0);
    CHECK(squareWith(glass + "}}", aside, wall) == light(0.96 * Vec3(1, 0.2159, 1)));
    CHECK(
        squareWith(
            glass +
                R"(, "+volume": {"thicknessFactor": 2, "attenuationDistance": 1, "attenuationColor": [0.5, 1, 1]}}})",
            aside, wall) == light(0.96 * Vec3(0.25, 0.2159, 1)));

    // A pane at 45 degrees moves the ray by sin(45 - asin(sin 45 / ior)) for each unit of thickness. The
    // wall's light is x + 0.5.
    const Sandbox box;
    box.write("ramp.frag", "#version 330\n#include <diorama/color.glsl>\nout vec4 o; void main() { o = "
                           "vec4(toSrgb(vec3(gl_FragCoord.x / 32.5 - 0.5)), 1); }");
    GltfBuilder gltf;
    gltf.addSquare();
    gltf.primitive()["material"] = 0;
    gltf.merge(replaced(
        R"({"materials": [)" + glass +
            R"(, "+specular": {"specularFactor": 0}, "+volume": {"thicknessFactor": 0.5}, "+dispersion": {"dispersion": 8}}}]})",
        "\"+", "\"KHR_materials_"));
    gltf.write(box);
    const auto seenAt = [](double ior) { return 0.5 - std::sin(pi / 4 - std::asin(std::sqrt(0.5) / ior)); };
    CHECK(
        lightAtOrigin(
            box,
            R"("lights": [{"intensity": 0}], "objects": [{"model": "model.gltf", "rotation": [0, 45, 0], "scale": 2},
        {"model": "quad", "position": [0, 0, -2], "scale": 2, "material": {"fragment": "ramp.frag"}}])") ==
        light({seenAt(1.4), seenAt(1.5), seenAt(1.6)}, 0.004));
}

TEST_CASE("a layer that a track drives is compiled, and one that nothing uses is not") {
    const Sandbox box;
    const std::string members =
        R"("environment": {"intensity": 0}, "lights": [{"intensity": 0}], "materials": {"m": {"roughness": 0}}, "objects": [{"model": "quad", "material": "m"},
        {"model": "quad", "position": [0, 0, -1], "material": {"shading": "unlit"}}])";
    CHECK(lightAtOrigin(
              box,
              members + R"(, "animation": {"tracks": [{"target": "materials.m.transmission", "rate": 1}]})",
              30) == light(Vec3(0.48)));
    const std::shared_ptr<const Stage> plain = box.load(flatScene(members));
    CHECK(plain->graph.passes.size() == 1);
    for (const Uniform& uniform : plain->surfaces.front().program->linked->uniforms)
        CHECK(!contains(uniform.name, "layer"));
}

TEST_CASE("a point light casts shadows along every axis") {
    const Sandbox box;
    for (const char* turn :
         {"0, 0, 0", "0, 90, 0", "0, 180, 0", "0, 270, 0", "90, 0, 0", "-90, 0, 0", "30, 45, 0"}) {
        INFO(std::string(turn));
        const Picture picture =
            draw(box.load(fmt::format(R"({{"window": {{"size": [64, 64]}}, "environment": {{"intensity": 0}},
            "camera": {{"parent": "rig", "position": [0, 0, 5]}}, "projection": {{"type": "orthographic", "height": 2}},
            "lights": [{{"type": "point", "parent": "rig", "position": [1, 0, 2], "intensity": 9, "shadows": true}}],
            "objects": [{{"name": "rig", "rotation": [{}], "children": [{{"model": "quad", "scale": 3}},
                {{"model": "quad", "position": [0.5, 0, 1], "scale": 0.25}}]}}]}})",
                                      turn)));
        // The card is half way, so its shadow is twice its size: 16 pixels a side.
        CHECK(picture.centre() == black);
        CHECK(picture.count({0, 0, 0, 255, 45}) == doctest::Approx(256).epsilon(0.05));
    }
}

} // namespace diorama::test
