#include "support/drawing.hpp"
#include "support/process.hpp"

namespace diorama::test {
namespace {

struct Shaders {
    std::string vertex;
    std::string fragment;
    std::string material; ///< More keys, each followed by a comma.
    std::string model = "\"quad\"";
    Settings settings;
    double time = 0;
};

/// In the flat scene. There must be no warning either.
Picture drawShaders(const Shaders& shaders, const Sandbox& box = {}) {
    box.writeCorners();
    std::string material = shaders.material + R"("texture": {"file": "corners.png", "filter": "nearest"})";
    for (const auto& [key, glsl] :
         {std::pair("vertex", shaders.vertex), std::pair("fragment", shaders.fragment)})
        if (!glsl.empty())
            material += fmt::format(R"(, "{}": "{}")", key, box.write(key, glsl).string());
    const LoadResult result =
        box.tryLoad(flatScene(fmt::format(R"("objects": [{{"name": "o", "model": {}, "material": {{{}}}}}])",
                                          shaders.model, material)),
                    shaders.settings);
    REQUIRE(describe(result.diagnostics) == "");
    return draw(result.stage, {.time = shaders.time});
}

Pixel colorOf(const std::string& fragment, const std::string& material = "") {
    return drawShaders({.fragment = fragment, .material = material}).centre();
}

const std::string openGlVertex = R"(#version 330
    in vec3 aPos; uniform mat4 model, view, projection;
    void main() { gl_Position = projection * view * model * vec4(aPos, 1); })";

const std::string whiteFragment =
    "#version 450\nlayout(location = 0) out vec4 c; void main() { c = vec4(1); }";

} // namespace

TEST_CASE("the four tutorial interfaces put the geometry on the same pixels") {
    const std::string sampling = R"(#version 450
        layout(binding = 0) uniform sampler2D tex; layout(location = 0) in vec2 uv; layout(location = 0) out vec4 c;
        void main() { c = vec4(1) + 0.0 * texture(tex, uv); })";
    const auto vulkan = [](const char* block, const char* matrix) {
        return fmt::format(R"(#version 450
            {} layout(location = 0) in vec3 inPosition; layout(location = 1) in vec2 inUV; layout(location = 0) out vec2 uv;
            out gl_PerVertex {{ vec4 gl_Position; }};
            void main() {{ uv = inUV; gl_Position = {} * vec4(inPosition, 1); }})",
                           block, matrix);
    };
    const std::array<Shaders, 5> interfaces{{
        {vulkan("layout(std140, binding = 1) uniform Block { mat4 matrix; };", "matrix"), sampling},
        {vulkan("layout(binding = 1) uniform Ubo { mat4 proj; mat4 view; mat4 model; } ubo;",
                "ubo.proj * ubo.view * ubo.model"),
         sampling},
        {vulkan("layout(binding = 0) uniform UBO { mat4 projection; mat4 view; mat4 model; } u;",
                "u.projection * u.view * u.model"),
         whiteFragment},
        {R"(#version 330
            layout(location = 0) in vec3 position; layout(location = 1) in vec3 inColour; out vec3 exColour;
            uniform mat4 worldMatrix; uniform mat4 projectionMatrix;
            void main() { gl_Position = projectionMatrix * worldMatrix * vec4(position, 1.0); exColour = inColour; })",
         "#version 330\nin vec3 exColour; out vec4 fragColor; void main() { fragColor = vec4(exColour, 1.0); "
         "}"},
        {"void main() { gl_Position = ftransform(); gl_FrontColor = gl_Color; }",
         "void main() { gl_FragColor = gl_Color; }"},
    }};
    for (Shaders shaders : interfaces) {
        INFO(shaders.vertex);
        // With f = 1 at a distance of 2, x from 0 to 1 is columns 32 to 47, and y from 0.5 to 1 is rows 16
        // to 23.
        shaders.settings = {R"(projection={"fov": 90})", "camera.position=0,0,3",
                            "objects.o.position=0.5,0.75,1", "objects.o.scale=1,0.5,1"};
        const Picture picture = drawShaders(shaders);
        CHECK(picture.extent() == Close{{32, 47, 16, 23}});
        CHECK(picture.count(white) == 16 * 8);
    }
}

TEST_CASE("Vulkan: any set, push constants past 128 bytes, separate samplers, arrays and specialization") {
    const std::string vertex = R"(#version 450
        layout(push_constant) uniform P { mat4 model; mat4 view; mat4 proj; } p; layout(location = 3) in vec3 pos;
        void main() { gl_Position = p.proj * p.view * p.model * vec4(pos, 1); })";
    const std::string fragment = R"(#version 450
        layout(constant_id = 7) const int N = 1; layout(constant_id = 8) const bool ON = false;
        layout(push_constant) uniform P { layout(offset = 192) float pushed[2]; };
        layout(set = 11, binding = 40) uniform A { float list[N]; };
        layout(set = 2, binding = 0) uniform texture2D images[2]; layout(set = 2, binding = 1) uniform sampler s;
        layout(location = 0) out vec4 c; layout(location = 1) out vec4 ignored;
        void main() { ignored = vec4(1); c = vec4(list[N - 1], ON ? pushed[1] : 0.0, texture(sampler2D(images[1], s), vec2(0.4, 0.6)).b, 0); })";
    CHECK(drawShaders({vertex, fragment,
                       R"("uniforms": {"N": 3, "ON": true, "list": [0, 0, 0.2], "pushed": [0, 0.4]},)"})
              .centre() == Pixel{51, 102, 255});
}

TEST_CASE("a precompiled module draws, with or without its names") {
    const Sandbox box;
    box.write("a.vert", "#version 450\nlayout(binding = 0) uniform U { mat4 mvp; }; layout(location = 0) in "
                        "vec3 p; layout(location = 0) out float v;\n"
                        "void main() { v = 0.6; gl_Position = mvp * vec4(p, 1); }");
    box.write("a.frag", "#version 450\nlayout(location = 0) in float w; layout(location = 0) out vec3 c; "
                        "void main() { c = vec3(w, 0, 1); }");
    REQUIRE(run(box, {"glslangValidator", "--target-env", "vulkan1.3", "a.vert", "-o", "v.spv"}).status == 0);
    REQUIRE(
        run(box, {"glslangValidator", "--target-env", "vulkan1.2", "-g0", "a.frag", "-o", "f.spv"}).status ==
        0);
    const Picture picture = drawShaders({.material = R"("vertex": "v.spv", "fragment": "f.spv",)"}, box);
    CHECK(picture.count({153, 0, 255}) == 32 * 32);
}

TEST_CASE("OpenGL: varyings pair by name, through blocks too") {
    const std::string vertex = replaced(
        replaced(openGlVertex, "void main() {", "void main() { a = 0.2; unread = 1.0; b = 0.4; o.c = 3;"),
        "in vec3 aPos;",
        "in vec3 aPos; out float a; out float unread; out float b; out Data { flat int c; } o;");
    CHECK(drawShaders({vertex, "#version 330\nin Data { flat int c; } i; in float b; in float a; out vec4 r; "
                               "void main() { r = vec4(a, b, i.c * 0.2, 1); }"})
              .centre() == Pixel{51, 102, 153});
}

TEST_CASE("OpenGL: initializers are kept, and the scene overrides them") {
    const std::string fragment = R"(#version 330
        struct S { int n; vec2 v; }; const float base = 0.1;
        uniform float a = base * 2.0, list[] = float[](0.0, 0.4); uniform S s = S(3, vec2(0, 0.2)); uniform bool on = true; uniform mat2 m = mat2(0, 1, 0, 0);
        out vec4 c; void main() { c = on ? vec4(a, list[1] * m[0][1], s.n * s.v.y, 1) : vec4(0); })";
    CHECK(colorOf(fragment) == Pixel{51, 102, 153});
    CHECK(colorOf(fragment, R"("uniforms": {"a": 1, "list[1]": 0, "s": {"n": 1}},)") == Pixel{255, 0, 51});
}

TEST_CASE("OpenGL: samplers in structs, in arrays of them, nested, and passed to functions") {
    const Sandbox box;
    box.writePng("grey.png", 1, {0x333333ff});
    const std::string fragment = R"(#version 330
        struct Maps { sampler2D diffuse, specular; }; struct Material { Maps maps; float gain; };
        uniform Material material; uniform Maps layers[2]; out vec4 c;
        float read(Maps m) { return texture(m.specular, vec2(0.25)).r; }
        float scaled(const in Material m) { return read(m.maps) * m.gain; }
        void main() { c = vec4(texture(material.maps.diffuse, vec2(0.25)).r, scaled(material), read(layers[1]), 1); })";
    CHECK(
        drawShaders(
            {.fragment = fragment,
             .material =
                 R"("uniforms": {"material.gain": 2}, "textures": {"material.maps.specular": "grey.png", "layers[1].specular": "grey.png"},)"},
            box)
            .centre() == Pixel{255, 102, 51});
}

TEST_CASE("OpenGL: a struct with a sampler may follow, or come before, any other declaration") {
    std::array<std::string, 4> lines{"in vec2 uv;", "out vec4 c;", "struct M { sampler2D a; };",
                                     "uniform float one = 1.0;"};
    do {
        const std::string fragment =
            fmt::format("#version 330\n{} uniform M m; void main() {{ c = one * texture(m.a, uv); }}",
                        fmt::join(lines, " "));
        CHECK_MESSAGE(drawShaders({.fragment = fragment}).quarters() == uprightCorners, fragment);
    } while (std::ranges::next_permutation(lines).found);
}

TEST_CASE("every variable starts at zero, so a frame is the same each time") {
    const std::string body = R"(struct S { float x; }; void f(out float x) { x += 0.2; }
        vec4 sum() { float a; f(a); S s; s.x += 0.4; float b[2]; b[1] += 0.6; return vec4(a, s.x, b[1], 1); })";
    for (const std::string& fragment :
         {body + "void mainImage(out vec4 O, vec2 U) { O = sum(); }",
          body + "\n#define mainImage(O, U) O += sum()",
          "#version 450\n" + body + "layout(location = 0) out vec4 c; void main() { c += sum(); }"})
        CHECK(drawShaders({.fragment = fragment, .model = "\"screen\""}).count({51, 102, 153}) == 64 * 64);
}

TEST_CASE("three.js's built-in names need no declaring") {
    CHECK(drawShaders({"varying vec2 vUv; void main() { vUv = uv * normal.z; gl_Position = projectionMatrix "
                       "* modelViewMatrix * vec4(position, 1.0); }",
                       "uniform sampler2D map; varying vec2 vUv; void main() { gl_FragColor = texture2D(map, "
                       "vUv) * cameraPosition.z / 5.0; }"})
              .quarters() == uprightCorners);
}

TEST_CASE("uniform values of every type land at their offsets") {
    const std::string fragment = R"(#version 450
        struct Light { float f; vec3 color; ivec2 cell; };
        layout(binding = 0, row_major) uniform B { bool b; mat3x2 r; uvec3 u; Light lights[2]; double d; };
        layout(binding = 1) uniform C { mat3 m; vec2 grid[2][2]; vec4 palette[2]; } named;
        layout(location = 0) out vec4 c;
        void main() {
            bool ok = b && r == mat3x2(1, 2, 3, 4, 5, 6) && u == uvec3(1, 2, 4000000000u) && lights[1].f == 0.5 && lights[1].color == vec3(1, 0, 1) &&
                      lights[1].cell == ivec2(-3, 4) && d == 0.1lf && named.m[2] == vec3(7, 8, 9) && named.grid[1][0] == vec2(5, 6) && named.palette[1] == vec4(0, 1, 0, 0);
            c = vec4(0, ok, 0, 1);
        })";
    CHECK(colorOf(fragment,
                  R"("uniforms": {"b": true, "r": [[1, 2], [3, 4], [5, 6]], "u": [1, 2, 4000000000], "d": 0.1,
        "lights": [{"f": 0, "color": [0, 0, 0], "cell": [0, 0]}, {"f": 0.5, "cell": [-3, 4]}], "lights[1].color": "#f0f",
        "named.m": [1, 2, 3, 4, 5, 6, 7, 8, 9], "grid": [1, 2, 3, 4, 5, 6, 7, 8], "palette": ["#fff", "#0f00"]},)") ==
          green);
}

TEST_CASE("OpenGL keeps its conventions, and Vulkan its own") {
    const auto probe = [](const char* header) {
        return drawShaders({.fragment = fmt::format("{} void main() {{ c = vec4(gl_FragCoord.y / 64.0, "
                                                    "dFdy(uv.y) > 0.0, gl_FrontFacing, 1); }}",
                                                    header)})
            .at(32, 16);
    };
    CHECK(probe("#version 330\nin vec2 uv; out vec4 c;") == Pixel{189, 0, 255});
    CHECK(probe("#version 450\nlayout(location = 0) in vec2 uv; layout(location = 0) out vec4 c;") ==
          Pixel{66, 255, 255});

    // With no matrices: +Y is up, and z = -0.5 is inside the volume, a quarter of the way in.
    const Picture raw = drawShaders(
        {"#version 330\nin vec3 position; void main() { gl_Position = vec4(position + vec3(0, 0.5, -0.5), "
         "1); }",
         "#version 330\nout vec4 c; void main() { c = vec4(gl_FragCoord.z, gl_FrontFacing, 0, 1); }"});
    CHECK(raw.at(32, 16) == Pixel{64, 255, 0});
    CHECK(raw.at(32, 48) == black);
}

TEST_CASE("OpenGL and built-in shaders share a depth buffer") {
    const Sandbox box;
    box.write("a.vert", openGlVertex);
    box.write("a.frag", whiteFragment);
    const Picture crossing = draw(box.load(
        R"({"window": {"size": [64, 64], "samples": 1}, "background": "#000", "camera": {"position": [0, 0, 2]}, "objects": [
        {"model": "quad", "material": {"shading": "unlit", "color": "#f00"}}, {"model": "quad", "rotation": [0, 10, 0], "material": {"vertex": "a.vert", "fragment": "a.frag"}}]})"));
    CHECK(crossing.at(31, 32) == white);
    CHECK(crossing.at(32, 32) == red);
}

TEST_CASE("OpenGL: vertex and instance numbers, point size, and unbound blocks") {
    const std::string vertex = R"(#version 300 es
        layout(shared) uniform Matrices { mat4 mvp; }; in vec4 position; flat out ivec2 ids;
        void main() { ids = ivec2(gl_VertexID, gl_InstanceID); gl_PointSize = 4.0; gl_Position = mvp * position; })";
    const Picture picture =
        drawShaders({vertex,
                     "#version 300 es\nprecision lowp float; flat in ivec2 ids; out vec4 c; void main() { c "
                     "= vec4(ids, 1, 1); }",
                     "",
                     R"({"topology": "points", "positions": [[0, 0.25, 0], [0, -0.25, 0]]})",
                     {R"(objects.o.grid={"count": [2, 1, 1], "spacing": 0.5})"}});
    CHECK(picture.quarters() == std::array{blue, Pixel{0, 255, 255}, Pixel{255, 0, 255}, white});
    CHECK(picture.count(white) == 16);
    CHECK(drawShaders(
              {openGlVertex, whiteFragment, "", R"({"topology": "points", "positions": [[0.01, 0.01, 0]]})"})
              .count(white) == 1);
}

TEST_CASE("legacy GLSL: old spellings, and names that later versions reserved") {
    const std::string vertex =
        "attribute vec4 a_position; attribute vec2 a_texcoord; uniform mat4 u_modelViewProjectionMatrix; "
        "varying vec2 v_texcoord;\n"
        "void main() { v_texcoord = a_texcoord; gl_Position = u_modelViewProjectionMatrix * a_position; }";
    const std::string fragment = R"(#version 100
        #extension GL_OES_standard_derivatives : enable
        precision mediump float; uniform sampler2D texture; varying highp vec2 v_texcoord;
        float round(float x) { return 1.0; } mat2 inverse(mat2 m) { return m; }
        void main() { // attribute varying texture2D
            float smooth = round(0.0), my_varying = inverse(mat2(1.0))[0][0], flat = 1.0;
            vec4 sample = texture2D(texture, v_texcoord);
            gl_FragData[0] = sample * smooth * flat * my_varying;
        })";
    CHECK(drawShaders({vertex, fragment}).quarters() == uprightCorners);
}

TEST_CASE("glslViewer's uniforms, and an upright image on the whole picture") {
    const std::string header = "uniform sampler2D u_tex0; uniform vec2 u_resolution, u_tex0Resolution, "
                               "u_mouse; uniform float u_time; varying vec2 v_texcoord;\n";
    for (const char* coordinates : {"gl_FragCoord.xy / u_resolution", "v_texcoord"})
        CHECK(
            drawShaders({.fragment = fmt::format("{}void main() {{ gl_FragColor = texture2D(u_tex0, {}); }}",
                                                 header, coordinates),
                         .model = "\"screen\""})
                .quarters() == uprightCorners);
    CHECK(drawShaders({.fragment = header + "void main() { gl_FragColor = vec4(u_time, u_tex0Resolution.x / "
                                            "5.0, u_resolution.y / 255.0 + u_mouse.x, 1); }",
                       .time = 0.2})
              .centre() == Pixel{51, 102, 64});
}

TEST_CASE("Shadertoy: upright on the picture and on a model, with its uniforms and zeroed variables") {
    const std::string image =
        "void mainImage(out vec4 o, vec2 p) { o = texture(iChannel3, p / iResolution.xy); }";
    CHECK(drawShaders({.fragment = image, .model = "\"screen\""}).quarters() == uprightCorners);
    CHECK(drawShaders({.fragment = image, .model = "\"cube\""}).quarters() == uprightCorners);
    const std::string golfed = R"(void mainImage(out vec4 O, vec2 U) {
        for (int i; i < 2; i++) for (float j, k; j++ < 3.; k++) O.r += k / 30.;
        O.gb += vec2(float(iFrame) / 255., iTime * iTimeDelta * 24. + iMouse.z + iChannelResolution[0].y / 10. + texture(iChannel0, U).a - 1.); })";
    CHECK(drawShaders({.fragment = golfed, .model = "\"screen\"", .time = 0.5}).centre() ==
          Pixel{51, 30, 102});
}

TEST_CASE("a cube map's faces go +X, -X, +Y, -Y, +Z, -Z") {
    const Sandbox box;
    for (const std::uint32_t face : {0, 1, 2, 3, 4, 5})
        box.writePng(fmt::format("{}.png", face), 1, {face * 40 << 24 | 255});
    const std::string faces =
        R"("textures": {"iChannel0": {"filter": "nearest", "files": ["0.png", "1.png", "2.png", "3.png", "4.png", "5.png"]}},)";
    CHECK(drawShaders({.fragment = "void mainImage(out vec4 o, vec2 p) { o = vec4(texture(iChannel0, "
                                   "vec3(-1, 0, 0)).r, texture(iChannel0, vec3(0, 1, 0)).r, "
                                   "textureCube(iChannel0, vec3(0, 0, -1)).r, 1); }",
                       .material = faces},
                      box)
              .centre() == Pixel{40, 80, 200});
}

TEST_CASE("a lone shader gets the other one") {
    const Settings placed{"objects.o.position=0,0,0.4", "objects.o.rotation=0,36.8699,0"};
    CHECK(
        drawShaders({.fragment = "#version 330\nin VS { vec3 FragPos; vec3 Normal; } v; in vec4 vColor; out "
                                 "vec4 c; void main() { c = vec4(v.Normal.xz, v.FragPos.z, 1) * vColor; }",
                     .settings = placed})
            .centre() == Pixel{153, 204, 99});
    CHECK(drawShaders({.vertex = replaced(openGlVertex, "void main() {",
                                          "in vec2 aUV; out vec2 TexCoord; void main() { TexCoord = aUV;")})
              .quarters() == uprightCorners);
    CHECK(drawShaders({.vertex = openGlVertex, .material = R"("color": "#336699",)"}).centre() ==
          Pixel{51, 102, 153});
}

TEST_CASE("named sources: the normal matrix's space, the camera, explicit sources and attributes") {
    const auto through = [](const std::string& declarations, const std::string& value,
                            const std::string& material = "") {
        return drawShaders({fmt::format("#version 330\nin vec4 position; uniform mat4 mvp; out vec3 v; {} "
                                        "void main() {{ v = {}; gl_Position = mvp * position; }}",
                                        declarations, value),
                            "#version 330\nin vec3 v; out vec4 c; void main() { c = vec4(v, 1); }",
                            material,
                            "\"quad\"",
                            {"camera.position=-3,0,4"}})
            .centre();
    };
    CHECK(through("uniform mat3 uNormalMatrix;", "uNormalMatrix[2]") == blue);
    CHECK(through("uniform mat3 uNormalMatrix; uniform mat4 MV;", "uNormalMatrix[2]") == Pixel{153, 0, 204});
    CHECK(through("uniform vec3 cam_pos;", "abs(cam_pos) / 5.0") == Pixel{153, 0, 204});
    CHECK(through("uniform vec3 odd;", "abs(odd) / 5.0", R"("uniforms": {"odd": "$cameraPosition"},)") ==
          Pixel{153, 0, 204});
    CHECK(through("in vec3 second;", "second", R"("attributes": {"second": "tangent"},)") == red);
}

TEST_CASE("a track drives a uniform, even one that the file leaves out") {
    CHECK(
        drawShaders(
            {.fragment = "uniform float a, b; void main() { gl_FragColor = vec4(a, b, STEPS / 10.0, 1); }",
             .material = R"("uniforms": {"a": 0.2}, "defines": {"STEPS": 8},)",
             .settings =
                 {R"(animation.tracks=[{"target": "objects.o.material.uniforms.a", "rate": 0.2}, {"target": "objects.o.material.uniforms.b", "rate": 0.1}])"},
             .time = 2})
            .centre() == Pixel{153, 51, 204});
}

} // namespace diorama::test
