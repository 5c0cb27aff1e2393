// Expected values come from the formulas of the glTF specification, written out again here in doubles.
#include "support/drawing.hpp"
#include "support/gltf_builder.hpp"

#include <stb_image_write.h>

namespace diorama::test {
namespace {

/// Khronos PBR Neutral, then sRGB.
Pixel displayed(Vec3 light) {
    const double x = std::min({light.r, light.g, light.b});
    light -= x <= 0.08 ? x - x * x / 0.16 : 0.04;
    if (const double p = std::max({light.r, light.g, light.b}); p > 0.76) {
        const double pn = 1 - 0.24 * 0.24 / (p + 1 - 2 * 0.76);
        const double g = 1 / (0.15 * (p - pn) + 1);
        light = light * (pn / p) * g + pn * (1 - g);
    }
    const auto encode = [](double c) {
        return static_cast<int>(
            std::lround(255 * (c <= 0.0031308 ? 12.92 * c : 1.055 * std::pow(c, 1 / 2.4) - 0.055)));
    };
    return {encode(light.r), encode(light.g), encode(light.b)};
}

/// Appendix B's mix of a dielectric and a metal, times the cosine, seen from +Z.
Vec3 reflected(const Vec3& base, double metallic, double roughness, const Vec3& l,
               const Vec3& n = {0, 0, 1}) {
    const Vec3 v(0, 0, 1);
    const Vec3 h = glm::normalize(l + v);
    const double a2 = std::pow(roughness, 4);
    const auto masking = [&](double c) { return 1 / (c + std::sqrt(a2 + (1 - a2) * c * c)); };
    const double specular = a2 / (pi * std::pow(std::pow(glm::dot(n, h), 2) * (a2 - 1) + 1, 2)) *
                            masking(glm::dot(n, l)) * masking(glm::dot(n, v));
    const double schlick = std::pow(1 - glm::dot(v, h), 5);
    const Vec3 dielectric = glm::mix(base / pi, Vec3(specular), 0.04 + 0.96 * schlick);
    const Vec3 metal = specular * (base + (1.0 - base) * schlick);
    return glm::mix(dielectric, metal, metallic) * glm::dot(n, l);
}

/// A pixel's centre is moved onto the origin, and nothing but `light` shines.
Picture lit(const std::string& objects, const std::string& light, const Sandbox& box = {},
            Settings settings = {}) {
    settings.insert(settings.begin(), {"window.size=65,65", "environment.intensity=0"});
    return draw(
        box.load(flatScene(fmt::format(R"("objects": [{}], "lights": [{}])", objects, light)), settings));
}

const std::string slantedSun = R"({"direction": [-3, 0, -4], "intensity": 2})";
const Vec3 toSlantedSun(0.6, 0, 0.8);
const std::string matteQuad = R"({"model": "quad", "scale": 2, "material": {"roughness": 1}})";

Picture litModel(GltfBuilder& gltf, const Sandbox& box, const std::string& light = slantedSun,
                 const Settings& settings = {}) {
    gltf.addSquare();
    gltf.primitive()["material"] = 0;
    gltf.write(box);
    return lit(R"({"model": "model.gltf"})", light, box, settings);
}

void writeSky(const Sandbox& box, const std::function<glm::vec3(int x, int y)>& radiance) {
    std::vector<glm::vec3> pixels;
    for (int y = 0; y < 32; ++y)
        for (int x = 0; x < 64; ++x)
            pixels.push_back(radiance(x, y));
    stbi_write_hdr((box / "sky.hdr").c_str(), 64, 32, 3, &pixels[0].x);
}

} // namespace

TEST_CASE("lit shading follows the metallic-roughness model") {
    const Vec3 base(1, 0.215861, 0.0331048); // #ff8033 in linear light.
    for (const double metallic : {0.0, 0.5, 1.0})
        for (const double roughness : {0.3, 0.6, 1.0})
            CHECK(
                lit(fmt::format(
                        R"({{"model": "quad", "material": {{"color": "#ff8033", "metallic": {}, "roughness": {}}}}})",
                        metallic, roughness),
                    slantedSun)
                    .centre() == displayed(2.0 * reflected(base, metallic, roughness, toSlantedSun)));
    CHECK(lit(R"({"model": "quad", "material": {"color": "#ff8033"}})",
              R"({"direction": [0, 0, -1], "intensity": 12})")
              .centre() == displayed(12.0 * reflected(base, 0, 0.5, {0, 0, 1})));
    CHECK(lit(R"({"model": "quad", "material": {"emissive": "#008000"}})", R"({"intensity": 0})").centre() ==
          Pixel{0, 128, 0});
}

TEST_CASE("a normal follows an uneven scale, and a back face is lit as its own side") {
    CHECK(
        lit(R"({"scale": [4, 1, 3], "children": [{"model": "quad", "rotation": [0, 45, 0], "scale": 0.2, "material": {"roughness": 1}}]})",
            slantedSun)
            .centre() == displayed(2.0 * reflected(Vec3(1), 0, 1, toSlantedSun, {0.6, 0, 0.8})));
    CHECK(lit(R"({"model": "quad", "rotation": [0, 180, 0], "material": {"roughness": 1, "cull": "none"}})",
              slantedSun)
              .centre() == displayed(2.0 * reflected(Vec3(1), 0, 1, toSlantedSun)));
}

TEST_CASE("point lights fall off with the square, and spots with their cone") {
    const Vec3 unit = reflected(Vec3(1), 0, 1, toSlantedSun);
    CHECK(lit(matteQuad, R"({"type": "point", "position": [1.2, 0, 1.6], "intensity": 6, "color": "#f00"})")
              .centre() == displayed(unit * Vec3(1.5, 0, 0)));
    // The origin is acos 0.8 off the axis of a cone that fades from 30 to 60 degrees.
    const double fade = (0.8 - 0.5) / (std::sqrt(3) / 2 - 0.5);
    const std::string spot =
        R"({"type": "spot", "position": [1.2, 0, 1.6], "direction": [0, 0, -1], "intensity": 6, "angle": 60, "softness": 0.5})";
    CHECK(lit(matteQuad, spot).centre() == displayed(unit * 1.5 * fade * fade));
    CHECK(lit(matteQuad, spot, {}, {"lights.0.angle=30"}).centre() == black);
}

TEST_CASE("shadows fall where the geometry says, with soft edges and no acne") {
    const Sandbox box;
    box.write("a.frag", "void main() { gl_FragColor = vec4(1); }");
    for (const std::string material : {"{}", R"({"fragment": "a.frag"})"})
        for (const std::string light :
             {R"({"direction": [-3, 0, -4], "intensity": 2, "shadows": true})",
              R"({"type": "spot", "position": [3, 0, 4], "intensity": 50, "angle": 30, "shadows": true})"}) {
            // The card is 1 above the floor, and in line between the origin and the light.
            const std::string objects = fmt::format(
                R"({}, {{"model": "quad", "position": [0.75, 0, 1], "scale": 0.3, "material": {}}})",
                matteQuad, material);
            const Picture shadowed = lit(objects, light, box);
            const Picture open = lit(objects, light, box, {"lights.0.shadows=false"});
            CHECK(shadowed.centre() == black);
            CHECK(open.centre() == displayed(2.0 * reflected(Vec3(1), 0, 1, toSlantedSun)));
            CHECK(shadowed.count(black) < 16 * 16);
            for (const int x : {2, 12, 20, 44})
                CHECK(shadowed.at(x, 32) == open.at(x, 32));
        }
    // Magnified until a texel of the map is several pixels, the edge has shades between dark and light.
    const Picture edge =
        lit(matteQuad + R"(, {"model": "quad", "position": [0.9, 0, 1], "scale": 0.3})",
            R"({"direction": [-3, 0, -4], "shadows": true})", box, {"projection.height=0.02"});
    CHECK(edge.count(black) > 0);
    CHECK(edge.count(black) + edge.count(edge.at(0, 32)) < 65 * 60);
}

TEST_CASE("all five textures of a glTF material take effect") {
    const Sandbox box;
    const std::array<std::uint32_t, 4> texels{0xff8033ff, 0x009980ff, 0x80cce6ff, 0x008000ff};
    GltfBuilder gltf;
    for (std::size_t i = 0; i < texels.size(); ++i) {
        box.writePng(fmt::format("{}.png", i), 1, {texels[i]});
        gltf.json["images"].push_back({{"uri", fmt::format("{}.png", i)}});
        gltf.json["textures"].push_back({{"source", i}});
    }
    gltf.merge(
        R"({"materials": [{"pbrMetallicRoughness": {"baseColorFactor": [0.5, 1, 1, 1], "baseColorTexture": {"index": 0}, "metallicRoughnessTexture": {"index": 1}},
        "normalTexture": {"index": 2}, "occlusionTexture": {"index": 1}, "emissiveTexture": {"index": 3}, "emissiveFactor": [1, 0.25, 1],
        "extensions": {"KHR_materials_emissive_strength": {"emissiveStrength": 2}}}]})");
    // The normal map leans towards the top of the image, which is +Y. The occlusion is total, so the studio
    // adds nothing.
    const Vec3 normal = glm::normalize(Vec3(0x80, 0xcc, 0xe6) / 127.5 - 1.0);
    CHECK(litModel(gltf, box, R"({"direction": [0, -3, -4], "intensity": 1})", {"environment.intensity=1"})
              .centre() ==
          displayed(reflected({0.5, 0.215861, 0.0331048}, 128 / 255.0, 0.6, {0, 0.6, 0.8}, normal) +
                    Vec3(0, 0.215861 * 0.5, 0)));
}

TEST_CASE("a glTF's own light shines down its node's -Z, within its range") {
    const Sandbox box;
    GltfBuilder gltf;
    gltf.merge(
        R"({"materials": [{"pbrMetallicRoughness": {"metallicFactor": 0}}], "nodes": [{"mesh": 0}, {"translation": [0, 0, 2], "extensions": {"KHR_lights_punctual": {"light": 0}}}],
        "extensions": {"KHR_lights_punctual": {"lights": [{"type": "spot", "spot": {}, "color": [1, 0.5, 0], "intensity": 8, "range": 4}]}}})");
    CHECK(litModel(gltf, box, "").centre() ==
          displayed(reflected(Vec3(1), 0, 1, {0, 0, 1}) * Vec3(1, 0.5, 0) * 2.0 * (1 - 1 / 16.0)));
}

TEST_CASE("in even light a white surface is as bright as that light, whatever its finish") {
    const Sandbox box;
    writeSky(box, [](int /*x*/, int /*y*/) { return glm::vec3(0.5, 0.25, 0.125); });
    for (const char* finish : {R"("roughness": 1)", R"("roughness": 0.3)", R"("metallic": 1, "roughness": 0)",
                               R"("metallic": 1, "roughness": 0.7)"}) {
        const Picture picture = lit(fmt::format(R"({{"model": "sphere", "material": {{{}}}}})", finish), "",
                                    box, {R"(environment={"file": "sky.hdr"})"});
        CHECK(picture.count(displayed({0.5, 0.25, 0.125})) == 65 * 65);
    }
}

TEST_CASE("an environment's directions are right, in the sky, a mirror and diffuse light") {
    const Sandbox box;
    // Red above the horizon; green in the half of the image that is on the right, which is +X.
    writeSky(box, [](int x, int y) { return glm::vec3(y < 16 ? 0.5 : 0, x >= 32 ? 0.5 : 0, 0); });
    const Settings sky{R"(environment={"file": "sky.hdr"})"};
    const std::array quadrants{displayed({0.5, 0, 0}), displayed({0.5, 0.5, 0}), black,
                               displayed({0, 0.5, 0})};
    CHECK(lit("", "", box, sky).quarters() == quadrants);
    CHECK(lit(R"({"model": "sphere", "scale": 2, "material": {"metallic": 1, "roughness": 0}})", "", box, sky)
              .quarters() == quadrants);
    // A surface tilted up by asin 0.6 sees (1 + 0.6) / 2 of the upper half, and half of either side.
    Pixel expected = displayed({0.5 * 0.8, 0.25, 0});
    expected.tolerance = 3;
    CHECK(
        lit(R"({"model": "quad", "rotation": [-36.8699, 0, 0], "material": {"roughness": 1}})", "", box, sky)
            .centre() == expected);
}

TEST_CASE("with no environment, metal is never black") {
    const Picture picture = draw(Sandbox().load(flatScene(
        R"("objects": [{"model": "sphere", "scale": 2.9, "material": {"metallic": 1, "roughness": 0}}])")));
    CHECK(picture.count({0, 0, 0, 255, 80}) == 0);
}

} // namespace diorama::test
