// The scene's lights, shadows and materials in a user's own shaders.
#include "base/text.hpp"
#include "frame/sources.hpp"
#include "support/drawing.hpp"
#include "support/process.hpp"

namespace diorama::test {
namespace {

constexpr std::string_view worldVertex = R"(#version 330
    uniform mat4 model, view, projection; in vec3 position, normal; in vec2 uv; out vec3 place, vNormal; out vec2 vUv;
    void main() { place = vec3(model * vec4(position, 1)); vNormal = transpose(inverse(mat3(model))) * normal; vUv = uv;
                  gl_Position = projection * view * vec4(place, 1); })";

/// A ball over a floor, under a sun that casts shadows and a lamp.
std::string yard(std::string_view material) {
    return fmt::format(R"({{"window": {{"size": [96, 96], "samples": 1}}, "camera": {{"position": [1, 3, 3]}},
        "lights": [{{"name": "sun", "position": [-2, 4, 1], "shadows": true}}, {{"type": "point", "position": [1, 1, 0], "color": "#48f"}}],
        "materials": {{"m": {{{}}}}},
        "objects": [{{"model": "sphere", "material": "m", "position": [0, 0.8, 0]}}, {{"model": "plane", "material": "m", "scale": 5}}]}})",
                       material);
}

int pixelsApart(const Picture& a, const Picture& b, int tolerance) {
    int count = 0;
    for (int y = 0; y < a.size.height; ++y)
        for (int x = 0; x < a.size.width; ++x) {
            Pixel own = a.at(x, y);
            own.tolerance = tolerance;
            count += own == b.at(x, y) ? 0 : 1;
        }
    return count;
}

/// What each uniform of a fragment shader with these declarations gets, by name. It calls any shade() among
/// them.
std::map<std::string, Close> received(std::string_view declarations, std::string_view members,
                                      std::string_view material = "", std::string_view vertex = worldVertex) {
    const Sandbox box;
    box.write("a.vert", vertex);
    box.write("a.frag", fmt::format("#version 330\n{}\nout vec4 c; void main() {{ c = {}; }}", declarations,
                                    contains(declarations, "vec3 shade()") ? "vec4(shade(), 1)" : "vec4(1)"));
    Animator animator(box.load(flatScene(fmt::format(
        R"({}"objects": [{{"name": "it", "model": "cube", "position": [0.5, 0, 0], "material": {{{}"vertex": "a.vert", "fragment": "a.frag"}}}}])",
        members, material))));
    const Frame& frame = animator.frame({.time = 1, .size = {64, 64}});
    const Surface& surface = frame.stage->surfaceOf(frame.items.back().drawable);
    std::map<std::string, Close> values;
    for (std::size_t i = 0; i < surface.uniforms.size(); ++i)
        values[surface.program->linked->uniforms[i].name] = {numbersReceived(frame, surface, i), 1e-6};
    return values;
}

} // namespace

TEST_CASE("a shader that only calls the include gives the pixels of the built-in lit, in both dialects") {
    const Sandbox box;
    const Picture expected = draw(box.load(yard(R"("color": "#c84", "roughness": 0.3, "metallic": 0.25)")));
    for (const char* head :
         {"#version 330\nin vec3 position; in vec3 normal; out vec4 c; uniform vec3 paint;",
          "#version 450\nlayout(location = 0) in vec3 position; layout(location = 1) in vec3 normal;\n"
          "layout(location = 0) out vec4 c; layout(binding = 0) uniform U { vec3 paint; };"}) {
        box.write("a.frag", head + std::string(R"(
            #include <diorama/lit.glsl>
            const float pi = 3.0; struct Material { float brdf; };
            void main() { LitSurface s = litSurface(position, normal); s.color = toLinear(paint); s.roughness = 0.3; s.metallic = 0.25; c = vec4(toDisplay(litShade(s)), 1); })"));
        const auto stage = box.load(
            yard(R"("fragment": "a.frag", "color": "#c84", "uniforms": {"paint": "$surface.color"})"));
        CHECK(pixelsApart(draw(stage), expected, 1) == 0);
        CHECK((stage->surfaces.front().program->dialects[ShaderStage::fragment] == Dialect::vulkan) ==
              contains(head, "450"));
    }
}

TEST_CASE("a vertex shader with lit shading is lit and shadowed as the built-in one is") {
    const Sandbox box;
    box.writeCorners();
    box.writePng("bumps.png", 1, {0xb060e0ff});
    box.write("world.vert", worldVertex);
    box.write("view.vert", "varying vec3 n; varying vec2 vUv;\n"
                           "void main() { n = normalMatrix * normal; vUv = uv; gl_Position = "
                           "projectionMatrix * modelViewMatrix * vec4(position, 1); }");
    const std::string look =
        R"("shading": "lit", "color": "#fed", "roughness": 0.6, "texture": {"file": "corners.png", "repeat": 2}, "normalTexture": "bumps.png")";
    for (const Settings& settings : {Settings(), Settings{"projection.type=orthographic"}})
        for (const char* vertex : {"world.vert", "view.vert"}) {
            INFO(std::string(vertex), settings.size());
            // The tangents differ a little, since these come from the triangles.
            CHECK(pixelsApart(
                      draw(box.load(yard(fmt::format(R"({}, "vertex": "{}")", look, vertex)), settings)),
                      draw(box.load(yard(look), settings)), 8) < 30);
        }
    box.write("bare.vert",
              "uniform mat4 mvp; attribute vec4 position; void main() { gl_Position = mvp * position; }");
    CHECK(draw(box.load(yard(R"("shading": "lit", "vertex": "bare.vert")"))).at(48, 80) ==
          draw(box.load(yard(""))).at(48, 80));
}

TEST_CASE("a Phong shader's highlight is where a moving light puts it") {
    const Sandbox box;
    box.write("a.vert", worldVertex);
    box.write("a.frag", R"(#version 330
        uniform vec3 lightPos, lightColor, viewPos; in vec3 place, vNormal; out vec4 c;
        void main() { c = vec4(lightColor * pow(max(dot(reflect(normalize(place - lightPos), normalize(vNormal)), normalize(viewPos - place)), 0.0), 3000.0), 1); })");
    const auto stage =
        box.load(flatScene(R"("lights": [{"name": "lamp", "type": "point", "position": [-0.6, 0.3, 2]}],
        "objects": [{"model": "quad", "scale": 2, "material": {"vertex": "a.vert", "fragment": "a.frag"}}],
        "animation": {"tracks": [{"target": "lights.lamp.position.x", "rate": 0.5}]})"));
    for (const double time : {0.0, 1.0, 3.0}) {
        // The eye is at 5 and the light at 2, so the mirror point is five sevenths of the way to the light.
        const Vec2 point = Vec2(-0.6 + 0.5 * time, 0.3) * 5.0 / 7.0;
        const std::vector<double> spot = draw(stage, {.time = time}).extent().numbers;
        CHECK(Close{{(spot[0] + spot[1] + 1) / 2, (spot[2] + spot[3] + 1) / 2}} ==
              Close{{32 + 32 * point.x, 32 - 32 * point.y}, 0.6});
    }
}

TEST_CASE("names of lights and materials are read by rule: loose, in structs and in arrays") {
    auto got = received(
        R"(
        struct Point { vec3 position; vec3 diffuse; float constant, linear, quadratic; };
        struct Spot { vec3 direction; float cutOff, outerCutOff; };
        struct Sun { vec3 direction; };
        struct Material { vec3 diffuse; float shininess; };
        uniform Point pointLights[2]; uniform Spot spotLight; uniform Sun dirLight; uniform Material material;
        uniform vec3 u_lightPositions[4], LightPosition_cameraspace, objectColor; uniform vec4 colDiffuse;
        uniform int numPointLights, uLightCount; uniform float near_plane, zFar, uMetalness, ao, lightSpeed;
        uniform vec3 lightColor = vec3(0.25);
        vec3 shade() { return -dirLight.direction; })",
        R"("lights": [{"position": [0, 3, 4]}, {"type": "spot", "position": [0, 2, 0], "angle": 60, "softness": 0.5},
                      {"type": "point", "position": [1, 2, 3], "color": "#f00", "intensity": 6}], )",
        R"("color": [0.2, 0.4, 0.6], "metallic": 0.75, )");
    const std::map<std::string, std::vector<double>> expected{{"pointLights[0].position", {1, 2, 3}},
                                                              {"pointLights[0].diffuse", {2, 0, 0}},
                                                              {"pointLights[0].quadratic", {1}},
                                                              {"pointLights[0].constant", {0}},
                                                              {"pointLights[1].diffuse", {0, 0, 0}},
                                                              {"pointLights[1].constant", {1}},
                                                              {"numPointLights", {1}},
                                                              {"uLightCount", {3}},
                                                              {"spotLight.direction", {0, -1, 0}},
                                                              {"spotLight.outerCutOff", {0.5}},
                                                              {"spotLight.cutOff", {std::sqrt(0.75)}},
                                                              {"dirLight.direction", {0, -0.6, -0.8}},
                                                              {"u_lightPositions[2]", {1, 2, 3}},
                                                              {"LightPosition_cameraspace", {0, 3, -1}},
                                                              {"material.diffuse", {0.2, 0.4, 0.6}},
                                                              {"objectColor", {0.2, 0.4, 0.6}},
                                                              {"colDiffuse", {0.2, 0.4, 0.6, 1}},
                                                              {"material.shininess", {30}},
                                                              {"near_plane", {1}},
                                                              {"zFar", {9}},
                                                              {"uMetalness", {0.75}},
                                                              {"ao", {1}},
                                                              {"lightSpeed", {0}},
                                                              {"lightColor", {0.25, 0.25, 0.25}}};
    for (const auto& [name, numbers] : expected)
        CHECK_MESSAGE(got[name] == Close{numbers}, name);
}

TEST_CASE("a light comes in the space, with the sign and in the units that the shader works in") {
    const std::string sun = R"("lights": [{"position": [0, 3, 4], "color": [0.5, 0.5, 0.5]}], )";
    CHECK(received("uniform vec3 lightDir;", sun)["lightDir"] == Close{{0, 0.6, 0.8}});
    CHECK(received("uniform vec3 lightDir; vec3 shade() { return normalize(-lightDir); }", sun)["lightDir"] ==
          Close{{0, -0.6, -0.8}});
    CHECK(received("uniform vec3 lightPos;", sun, "",
                   "void main() { gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1); }")
              ["lightPos"] == Close{{0, 3, -1}});
    CHECK(received("uniform vec3 lightColor;", sun)["lightColor"] == Close{{0.5, 0.5, 0.5}});
    // This one divides by pi and by the distance squared, from the light to the cube's centre.
    const double linear = std::pow((0.5 + 0.055) / 1.055, 2.4) * 3 * (0.25 + 9 + 16);
    CHECK(received("uniform vec3 lightColor, lightPos; uniform float metallic; const float PI = 3.14159, G = "
                   "2.2; in vec3 place; vec3 shade() { float d = length(lightPos - place); return "
                   "pow(lightColor / PI / (d * d), vec3(1.0 / G)); }",
                   sun)["lightColor"] == Close{{linear, linear, linear}});
    CHECK(received("struct P { vec3 color; }; uniform P pointLights[2];", "")["pointLights[0].color"] ==
          Close{{1, 1, 1}});
}

TEST_CASE("a colour is fed in linear light only if a gamma is applied in code that runs") {
    const auto fed = [](std::string_view code) {
        return received(fmt::format("uniform vec3 objectColor; uniform float gamma; in vec3 place; {}", code),
                        "", R"("color": [0.5, 0.5, 0.5], )")["objectColor"]
            .numbers[0];
    };
    for (const char* code :
         {"float radius = 2.2; vec3 shade() { return objectColor; }",
          "vec3 shade() { float radius = 2.2; return objectColor * step(length(place), radius); }",
          "vec3 shade() { return objectColor * pow(place.z, 2.2) * 0.4545; }",
          "vec3 toSrgb(vec3 c) { return pow(c, vec3(1.0 / 2.2)); } vec3 shade() { return objectColor; }",
          "vec3 shade() { vec3 a = pow(objectColor, vec3(0.4545)); vec3 b = a; return objectColor; }",
          "\n#include <diorama/color.glsl>\nvec3 shade() { return objectColor; }"})
        CHECK_MESSAGE(fed(code) == doctest::Approx(0.5), std::string(code));
    for (const char* code :
         {"vec3 shade() { return pow(objectColor, vec3(1.0 / 2.2)); }",
          "vec3 shade() { return pow(objectColor, vec3(1.0f / gamma)); }",
          "const vec3 g = vec3(0.4545); vec3 shade() { vec3 c = objectColor; c.rgb = pow(c.rgb, g); return "
          "c; }",
          "vec3 curve(vec3 c, float by) { return pow(c, vec3(1.0 / by)); } vec3 shade() { return "
          "curve(objectColor, 2.4); }",
          "\n#include <diorama/color.glsl>\nvec3 shade() { return toDisplay(objectColor); }"})
        CHECK_MESSAGE(fed(code) == doctest::Approx(std::pow((0.5 + 0.055) / 1.055, 2.4)), std::string(code));
}

TEST_CASE("a sun is made up for its distance only if the shader divides by the square of that") {
    const auto fed = [](std::string_view code) {
        return received(
                   fmt::format("uniform vec3 lightColor, lightPos; in vec3 place; float falloff(float d) {{ "
                               "return 1.0 / (d * d); }}\nvec3 shade() {{ vec3 l = lightPos - place; {} }}",
                               code),
                   R"("lights": [{"position": [0, 3, 4]}], )")["lightColor"]
            .numbers[0];
    };
    for (const char* code :
         {"return lightColor * l;", "float attenuation = falloff(length(l)); return lightColor;",
          "return lightColor * falloff(length(place));", "return lightColor * l / length(l);",
          "float d = length(l); return lightColor / (1.0 + 0.09 * d + 0.032 * d * d);"})
        CHECK_MESSAGE(fed(code) == doctest::Approx(1), std::string(code));
    for (const char* code :
         {"return lightColor * falloff(length(l));", "return lightColor / dot(l, l);",
          "float r = distance(lightPos, place); vec3 c = lightColor; c /= max(pow(r, 2.0), 0.01); return c;"})
        CHECK_MESSAGE(fed(code) == doctest::Approx(0.25 + 9 + 16), std::string(code));
}

TEST_CASE("a cone's unit and a direction's sign follow from what is done with them, and with nothing else") {
    const auto fed = [](std::string_view code) {
        return received(
                   fmt::format(
                       "struct L {{ float cutOff; }}; uniform L light; in vec3 place; vec3 shade() {{ {} }}",
                       code),
                   R"("lights": [{"type": "spot", "angle": 60}], )")["light.cutOff"]
            .numbers[0];
    };
    CHECK(fed("return vec3(place.x > light.cutOff) * radians(place.y) * acos(place.z);") ==
          doctest::Approx(0.5));
    CHECK(fed("return vec3(place.x > cos(radians(light.cutOff)));") == doctest::Approx(60));
    CHECK(fed("float a = acos(place.x); return vec3(a < light.cutOff);") == doctest::Approx(pi / 3));
    CHECK(fed("return vec3(place.x > cos(light.cutOff));") == doctest::Approx(pi / 3));
    CHECK(received("uniform vec3 lightDir; vec3 unused() { return -lightDir; }",
                   R"("lights": [{"position": [0, 3, 4]}], )")["lightDir"] == Close{{0, 0.6, 0.8}});
}

TEST_CASE("inspect prints each guess with the line that caused it") {
    const Sandbox box;
    box.write(
        "a.frag",
        "uniform vec3 lightDir, objectColor; varying vec3 normal;\nvoid main() {\n"
        "vec3 c = objectColor * dot(normal, -lightDir);\ngl_FragColor = vec4(pow(c, vec3(0.4545)), 1); }");
    box.write("s.json", R"({"objects": [{"model": "cube", "material": {"fragment": "a.frag"}}]})");
    const std::string report = runDiorama(box, {"inspect", "s.json"}).out;
    CHECK_MESSAGE(contains(report, "because the shader negates it (a.frag:3)"), report);
    CHECK(contains(report, "in linear light, because the shader applies a gamma (a.frag:4)"));
    CHECK(contains(runDiorama(box, {"inspect", "s.json", "--json"}).out, "\"guesses\""));
}

TEST_CASE("a uniform follows any path of the scene, an object's place in the world, or the surface") {
    auto got = received(
        "uniform vec3 a, b, e; uniform vec4 d; uniform float f, g, h = 7.0; uniform mat4 w;",
        R"("lights": [{"name": "lamp", "position": [1, 2, 3]}],
                           "animation": {"tracks": [{"target": "lights.lamp.position.y", "rate": 5}, {"target": "objects.it.position.z", "rate": 1}]}, )",
        R"("roughness": 0.125, "uniforms": {"a": "$lights.lamp.position", "b": "$objects.it.worldPosition", "d": "$lights.lamp.position",
                           "e": "$background", "f": "$surface.roughness", "g": "$objects.it.material.uniforms.h", "w": "$objects.it.world"}, )");
    CHECK(got["a"] == Close{{1, 7, 3}});
    CHECK(got["d"] == Close{{1, 7, 3, 1}});
    CHECK(got["b"] == Close{{0.5, 0, 1}});
    CHECK(got["e"] == Close{{0, 0, 0}});
    CHECK(got["f"] == Close{{0.125}});
    CHECK(got["g"] == Close{{7}});
    CHECK(got["w"] == Close{{1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0.5, 0, 1, 1}});
}

TEST_CASE("a value that follows the scene by its name can be set by hand") {
    const Sandbox box;
    box.write("a.frag", "uniform vec3 objectColor; void main() { gl_FragColor = vec4(objectColor, 1); }");
    Animator animator(box.load(
        R"({"materials": {"m": {"fragment": "a.frag"}}, "objects": [{"model": "cube", "material": "m"}]})"));
    const Surface& surface = animator.stage().surfaces.front();
    const auto index = static_cast<std::size_t>(
        std::ranges::find(surface.program->linked->uniforms, "objectColor", &Uniform::name) -
        surface.program->linked->uniforms.begin());
    CHECK(Close{numbersReceived(animator.frame({.size = {8, 8}}), surface, index)} == Close{{1, 1, 1}});
    animator.setValue("materials.m.uniforms.objectColor", std::array{0.0, 0.5, 0.0});
    CHECK(numbersReceived(animator.frame({.size = {8, 8}}), surface, index) == std::vector{0.0, 0.5, 0.0});
}

TEST_CASE(
    "a shader's own shadow lookup finds the shadow where it falls, by name or by source, in both dialects") {
    const Sandbox box;
    box.write("gl.frag", R"(#version 330
        uniform mat4 lightSpaceMatrix; uniform sampler2D shadowMap; in vec3 position; out vec4 c;
        void main() { vec3 p = (lightSpaceMatrix * vec4(position, 1)).xyz * 0.5 + 0.5; c = vec4(p.z > 1.0 || p.z - 0.005 < texture(shadowMap, p.xy).r); })");
    box.write("vk.frag", R"(#version 450
        layout(set = 0, binding = 0) uniform U { mat4 a; }; layout(set = 0, binding = 1) uniform sampler2DShadow b;
        layout(location = 0) in vec3 position; layout(location = 0) out vec4 c;
        void main() { vec3 p = (a * vec4(position, 1)).xyz; c = vec4(texture(b, vec3(p.xy * 0.5 + 0.5, p.z - 0.005))); })");
    for (
        const char* material :
        {R"("fragment": "gl.frag")",
         R"("fragment": "vk.frag", "uniforms": {"a": "$lights.sun.matrix"}, "textures": {"b": "$lights.sun.shadow"})"}) {
        const auto stage = box.load(flatScene(
            fmt::format(R"("lights": [{{}}, {{"name": "sun", "direction": [1, 2, -4], "shadows": true}}],
            "objects": [{{"model": "quad", "scale": 2, "material": {{{0}}}}}, {{"model": "quad", "scale": 0.25, "position": [0, 0, 1], "material": {{{0}}}}}])",
                        material)));
        CHECK(!stage->graph.hasState());
        CHECK(draw(stage).extent() == Close{{36, 43, 12, 19}, 1});
    }
}

TEST_CASE("maps that nothing gives have no effect, and the one texture goes to the colour") {
    const Sandbox box;
    box.writePng("paint.png", 1, {0x336699ff});
    box.write("a.frag", R"(#version 330
        uniform sampler2D albedoMap, normalMap, roughnessMap, aoMap, heightMap; uniform samplerCube sky; in vec2 uv; out vec4 c;
        void main() { c = vec4(texture(albedoMap, uv).r + texture(heightMap, uv).r, texture(normalMap, uv).r * texture(aoMap, uv).r,
                               texture(roughnessMap, uv).r * texture(sky, vec3(1)).r, 1); })");
    box.write("alone.frag",
              "uniform sampler2D normalMap; void main() { gl_FragColor = texture2D(normalMap, vec2(0)); }");
    const auto shown = [&](std::string_view members) {
        return draw(box.load(flatScene(fmt::format(
                        R"("objects": [{{"model": "quad", "material": {{"texture": "paint.png", {}}}}}])",
                        members))))
            .centre();
    };
    CHECK(shown(R"("fragment": "a.frag", "roughness": 0.8)") == Pixel{0x33, 128, 204});
    CHECK(shown(R"("fragment": "alone.frag")") == Pixel{0x33, 0x66, 0x99});
}

TEST_CASE("a model file's colours reach a shader, unless the scene's material gives its own") {
    const Sandbox box;
    box.write("a.mtl", "newmtl m\nKd 0.2 0.4 0.6\n");
    box.write("a.obj", "mtllib a.mtl\nusemtl m\nv -1 -1 0\nv 1 -1 0\nv 0 1 0\nf 1 2 3\n");
    box.write("a.frag", "uniform vec4 baseColor; void main() { gl_FragColor = baseColor; }");
    const std::string scene =
        flatScene(R"("objects": [{"model": "a.obj", "material": {"fragment": "a.frag"}}])");
    CHECK(draw(box.load(scene)).centre() == Pixel{51, 102, 153});
    CHECK(draw(box.load(scene, {"objects[0].material.color=gold"})).centre() == Pixel{255, 215, 0});
}

TEST_CASE("bitangents, bones, a second UV set, a mat prefix and a matrix beside the view") {
    const Sandbox box;
    box.write("a.frag", "#version 330\nin vec3 tint; out vec4 c; void main() { c = vec4(tint, 1); }");
    for (const char* body :
         {"uniform mat4 matProjection, matView, matModel; in vec3 aBitangent; in vec2 vertexTexCoord2;\n"
          "void main() { tint = aBitangent + vertexTexCoord2.xxy; gl_Position = matProjection * matView * "
          "matModel * position; }",
          "uniform mat4 projection, view, matrix, finalBonesMatrices[20]; in ivec4 boneIds; in vec4 "
          "weights;\n"
          "void main() { mat4 skin = mat4(0); for (int i = 0; i < 4; ++i) skin += "
          "finalBonesMatrices[boneIds[i]] * weights[i];\n"
          "tint = vec3(0, 1, 0); gl_Position = projection * view * matrix * skin * position; }"}) {
        box.write("a.vert", std::string("#version 330\nin vec4 position; out vec3 tint;\n") + body);
        const LoadResult loaded = box.tryLoad(flatScene(
            R"("objects": [{"model": "quad", "position": [0.5, 0, 0], "material": {"vertex": "a.vert", "fragment": "a.frag"}}])"));
        REQUIRE(describe(loaded.diagnostics) == "");
        const Picture picture = draw(loaded.stage);
        CHECK(picture.extent() == Close{{32, 63, 16, 47}});
        CHECK(picture.count(green) == 32 * 32);
    }
}

} // namespace diorama::test
