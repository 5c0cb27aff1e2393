// Other tools' files, opened as they are.
#include "base/text.hpp"
#include "support/live_window.hpp"

#include <nlohmann/json.hpp>

namespace diorama::test {
namespace {

using nlohmann::json;

Picture opened(const Sandbox& box, const Words& files, int frame = 0) {
    LoadRequest request{box / files.front(), {"window.size=64,64", "window.samples=1"}};
    for (const std::string& file : std::span(files).subspan(1))
        request.import.companions.push_back(box / file);
    const LoadResult loaded = Loader().load(request);
    REQUIRE_MESSAGE(loaded.stage, describe(loaded.diagnostics));
    return draw(loaded.stage, {.time = frame / 60.0});
}

Picture shaderShows(std::string_view code, int frame = 0) {
    const Sandbox box;
    box.write("a.frag", code);
    return opened(box, {"a.frag"}, frame);
}

json toyInput(bool isApi, int channel, const char* kind, const json& id, const char* path = "",
              const char* filter = "nearest") {
    return {{"channel", channel},
            {"id", id},
            {isApi ? "ctype" : "type", kind},
            {isApi ? "src" : "filepath", path},
            {"sampler", {{"filter", filter}, {"wrap", "repeat"}, {"vflip", "true"}, {"srgb", "false"}}}};
}

json toyTab(const char* type, const std::string& code, const std::vector<json>& inputs = {},
            const json& id = 37) {
    return {{"type", type}, {"name", type}, {"code", code}, {"inputs", inputs}, {"outputs", {{{"id", id}}}}};
}

std::string toyImage(std::string_view expression) {
    return fmt::format("void mainImage(out vec4 c, vec2 p) {{ c = vec4({}); }}", expression);
}

std::string toyFile(const std::vector<json>& tabs, bool isApi = true) {
    const json shader{{"info", {{"name", "Counter"}, {"username", "its author"}}}, {"renderpass", tabs}};
    return (isApi ? json{{"Shader", shader}} : json::array({shader})).dump();
}

Pixel toyShows(std::string_view expression, const json& input) {
    const Sandbox box;
    box.write("t.json", toyFile({toyTab("image", toyImage(expression), {input})}));
    return opened(box, {"t.json"}).centre();
}

} // namespace

TEST_CASE("Shadertoy JSON in both spellings: Common, buffers in order, a cube, a missing buffer; and import "
          "gives the same") {
    for (const bool isApi : {true, false}) {
        const Sandbox box;
        const json a = isApi ? json(257) : json("4dXGR8");
        const json b = isApi ? json(258) : json("XsXGR8");
        const json cube = isApi ? json(41) : json("4dX3Rr");
        box.write(
            "t.json",
            toyFile(
                {toyTab("image",
                        toyImage("AT(iChannel3).x / 255., texture(iChannel1, vec3(0, 1, 0)).y * step(32., "
                                 "p.y), AT(iChannel0).x + AT(iChannel2).x, 0") +
                            "\n// see a.b",
                        {toyInput(isApi, 3, "buffer", b), toyInput(isApi, 1, "cubemap", cube),
                         toyInput(isApi, 0, "buffer", 260)}),
                 toyTab("cubemap", "void mainCubemap(out vec4 c, vec2 p, vec3 o, vec3 d) { c = d.xyzz; }", {},
                        cube),
                 toyTab("buffer", toyImage("AT(iChannel0) + 1."), {toyInput(isApi, 0, "buffer", a)}, a),
                 toyTab("buffer", toyImage("AT(iCh2.sampler) * 10."), {toyInput(isApi, 2, "buffer", a)}, b),
                 toyTab("common", "#define AT(s) texture(s, p / iResolution.xy)")},
                isApi));
        const Picture picture = opened(box, {"t.json"}, 2);
        CHECK(picture.at(9, 9) == Pixel{30, 255, 0});
        CHECK(picture.at(9, 50) == Pixel{30, 0, 0});

        REQUIRE(run(box, {executable(), "import", "t.json", "out"}).status == 0);
        CHECK(box.list("out") ==
              Words{"bufferA.frag", "bufferB.frag", "common.glsl", "cubeA.frag", "image.frag", "scene.json"});
        CHECK(contains(box.read("out/scene.json"), "// By its author"));
        CHECK(opened(box, {"out/scene.json"}, 2).data == picture.data);
        box.write("out/image.frag", "mine");
        CHECK(run(box, {executable(), "import", "t.json", "out"}).status == 1);
        CHECK(box.read("out/image.frag") == "mine");
    }
}

TEST_CASE("a message names the tab and the line in it") {
    const Sandbox box;
    box.write("t.json", toyFile({toyTab("image", "\n\n" + toyImage("oops")),
                                 toyTab("common", "\nfloat f() { return vec2(1); }")}));
    const std::string said = runDiorama(box, {"check", "t.json"}).err;
    CHECK(contains(said, "t.json (image):3: error: 'oops'"));
    CHECK(contains(said, "t.json (common):2: error"));
}

TEST_CASE("Shadertoy's media is found beside the file or in --media, with its sampler's settings") {
    const Sandbox box;
    box.writeCorners();
    const std::string project = toyFile({toyTab("image", toyImage("texture(iChannel0, p / 64. + 3.)"),
                                                {toyInput(true, 0, "texture", 5, "/media/a/corners.png")})});
    box.write("t.json", project);
    box.write("far/t.json", replaced(project, R"("vflip":"true")", R"("vflip":"false")"));
    CHECK(opened(box, {"t.json"}).quarters() == uprightCorners);
    CHECK(rendered(box, {"far/t.json", "--media", ".", "--size", "64x64"}).quarters() ==
          std::array{blue, yellow, red, green});
    CHECK(contains(runDiorama(box, {"check", "far/t.json"}).err, "stand-in for corners.png [stand-in]"));

    using namespace std::string_literals;
    box.write("v.bin", "BIN\0\1\0\0\0\1\0\0\0\2\0\0\0\1\0\0\0\x11\x99"s);
    box.write("t.json", toyFile({toyTab("image", toyImage("texelFetch(iChannel0, ivec3(0, 0, 1), 0)"),
                                        {toyInput(true, 0, "volume", 39, "/media/a/v.bin")})}));
    CHECK(opened(box, {"t.json"}).centre() == Pixel{0x99, 0, 0});
}

TEST_CASE("stand-ins have the stock images' sizes and structure") {
    const auto stock = [](const char* kind, const char* name) { return toyInput(true, 0, kind, 1, name); };
    // With vflip, the file's rows count from the top of the texture.
    CHECK(toyShows("texture(iChannel0, (p + vec2(37, -17)) / 256.).ga == texture(iChannel0, p / 256.).rb, "
                   "iChannelResolution[0].x == 256.,"
                   "abs(textureLod(iChannel0, p, 9.).r - .5) < .02, 1",
                   toyInput(true, 0, "texture", 1, "/media/a/f735bee5b6.png", "mipmap")) == white);
    CHECK(toyShows("textureSize(iChannel0, 0) == ivec2(64)", stock("texture", "/presets/tex10.png")) ==
          white);
    CHECK(toyShows("textureSize(iChannel0, 0) == ivec3(32)", stock("volume", "/media/a/27012b4ead.bin")) ==
          white);
    CHECK(toyShows("texelFetch(iChannel0, ivec2(1, 7), 0).r, texelFetch(iChannel0, ivec2(1, 6), 0).r, "
                   "texelFetch(iChannel0, ivec2(0, 6), 0).r, 1",
                   stock("texture", "/media/a/85a6d68622.png")) == Pixel{128, 64, 191});
    // The middle of a T is ink and inside, and that of a space is not.
    CHECK(
        toyShows("texture(iChannel0, vec2(4.48, 10.5) / 16.).r, texture(iChannel0, vec2(4.48, 10.5) / 16.).a "
                 "< .5, texture(iChannel0, vec2(.5, 13.5) / 16.).r, 1",
                 stock("texture", "/media/a/08b42b43ae.png")) == yellow);
    CHECK(toyShows("texture(iChannel0, vec3(0, 1, 0)).b > texture(iChannel0, vec3(0, -1, 0)).b",
                   stock("cubemap", "/media/a/94284d43be.png")) == white);
    CHECK(toyShows("texture(iChannel0, vec2(0, .75)).r", stock("mic", "")) == Pixel{128, 128, 128, 255, 60});
}

TEST_CASE("VS Code's directives: images, other shaders, self, cube maps, uniforms and the keyboard") {
    const Sandbox box;
    box.writeCorners();
    for (const std::string face : {"px", "nx", "py", "ny", "pz", "nz"})
        box.writePng("sky-" + face + ".png", 1, {face == "ny" ? 0x0000ffffU : 0xffU});
    box.write("sub/count.glsl", "#iChannel0 \"self\"\nvoid main() { gl_FragColor = texture2D(iChannel0, "
                                "gl_FragCoord.xy / iResolution.xy) + 0.2; }");
    box.write("a.frag", R"(#iChannel0 "file://corners.png"
        #iChannel0::MagFilter "Nearest"
        #iChannel0::WrapMode "Mirror"
        #iChannel7 "file://sub/count.glsl"
        #iChannel2 "file://sky-{}.png"
        #iChannel2::Type "CubeMap"
        #iUniform float gain = 0.5 in {0.0, 4.0} step 0.1
        #iUniform color3 tint = color3(1.0, 0.0, 0.0)
        #iKeyboard
        void mainImage(out vec4 c, vec2 p) {
            c = texture(iChannel0, vec2(2.0 - p.x / 64.0, p.y / 64.0));
            if (p.y < 4.0) c = vec4(gain * tint.r, texture(iChannel7, vec2(0)).r, isKeyDown(Key_A) ? 0.0 : texture(iChannel2, vec3(0, -1, 0)).b, 1);
        })");
    const Picture picture = opened(box, {"a.frag"}, 2);
    CHECK(picture.quarters() == uprightCorners);
    CHECK(picture.at(5, 62) == Pixel{128, 153, 255});
}

TEST_CASE("ISF: inputs, passes, sizes, a vertex shader, an imported image, and version 1") {
    const Sandbox box;
    box.writeCorners();
    box.write("a.fs", R"(/*{ "ISFVSN": "2", "IMPORTED": {"pic": {"PATH": "corners.png"}},
        "INPUTS": [{"NAME": "inputImage", "TYPE": "image"}, {"NAME": "rate", "TYPE": "float", "DEFAULT": 0.1, "MIN": 0, "MAX": 1}, {"NAME": "on", "TYPE": "bool", "DEFAULT": true},
                   {"NAME": "mode", "TYPE": "long", "VALUES": [2, 4], "DEFAULT": 4}, {"NAME": "ink", "TYPE": "color", "DEFAULT": [0, 0, 0.6, 1]},
                   {"NAME": "spot", "TYPE": "point2D", "DEFAULT": [3, 8]}, {"NAME": "bang", "TYPE": "event"}, {"NAME": "fft", "TYPE": "audioFFT"}],
        "PASSES": [{"TARGET": "sum", "persistent": true, "FLOAT": true, "WIDTH": "max(floor($WIDTH / $mode), 1) ", "HEIGHT": 3}, {"TARGET": "last"}] }*/
        varying float half_;
        void main() {
            if (PASSINDEX == 0) gl_FragColor = IMG_THIS_PIXEL(sum) + rate;
            else if (gl_FragCoord.y > spot.y) gl_FragColor = min(IMG_NORM_PIXEL(inputImage, step(0.5, isf_FragNormCoord)), IMG_PIXEL(pic, step(0.5, isf_FragNormCoord) * 2.0));
            else gl_FragColor = vec4(IMG_THIS_NORM_PIXEL(sum).r, IMG_SIZE(sum) == vec2(16, 3) && _sum_imgRect.z == 16.0 && on && !bang && FRAMEINDEX == 3 ? half_ : 0.0, ink.b, 1);
        })");
    box.write("a.vs",
              "varying float half_; void main() { isf_vertShaderInit(); half_ = 32.0 / RENDERSIZE.x; }");
    const Picture picture = opened(box, {"a.fs", "corners.png"}, 3);
    CHECK(picture.quarters() == uprightCorners);
    CHECK(picture.at(5, 62) == Pixel{102, 128, 153});
    REQUIRE(run(box, {executable(), "import", "a.fs", "out"}).status == 0);
    CHECK(opened(box, {"out/scene.json"}, 3).data == opened(box, {"a.fs"}, 3).data);

    box.write("old.fs", R"(/*{"PERSISTENT_BUFFERS": ["kept"], "PASSES": [{"TARGET": "kept"}]}*/
        void main() { gl_FragColor = vec4(IMG_THIS_PIXEL(kept).r + 0.2, vv_FragNormCoord.y > 0.5, TIME * 12.0, 1); })");
    CHECK(opened(box, {"old.fs"}, 1).at(5, 5) == Pixel{102, 255, 51});
    box.write("bad.fs", "/*{\n\"INPUTS\": [{\"NAME\": \"x\", \"TYPE\": \"knob\"}]}*/");
    CHECK(contains(runDiorama(box, {"check", "bad.fs"}).err,
                   "bad.fs:2:34: error: the input \"x\" has no type"));
}

TEST_CASE("glslViewer: buffers, their sizes, post-processing, and a background behind a model") {
    const Sandbox box;
    box.write("a.frag", R"(uniform sampler2D u_buffer0; // 8x4
        uniform sampler2D u_doubleBuffer0; // 0.5
        uniform sampler2D u_scene, u_sceneDepth; uniform vec2 u_resolution;
        void main() {
        #if defined(BUFFER_0)
            gl_FragColor = vec4(u_resolution.y / 255.0);
        #elif defined( DOUBLE_BUFFER_0 )
            gl_FragColor = texture2D(u_doubleBuffer0, vec2(0)) + texture2D(u_buffer0, vec2(0)) + vec4(0, u_resolution.x / 255.0, 0, 0);
        #elif defined(BACKGROUND)
            gl_FragColor = vec4(1, 0, 0, 1);
        #elif defined(POSTPROCESSING)
            gl_FragColor = vec4(texture2D(u_scene, gl_FragCoord.xy / u_resolution).rg, texture2D(u_sceneDepth, gl_FragCoord.xy / u_resolution).r < 1.0, 1);
        #else
            gl_FragColor = texture2D(u_doubleBuffer0, vec2(0));
        #endif
        })");
    CHECK(opened(box, {"a.frag"}, 1).centre() == Pixel{8, 72, 0});
    box.write("a.obj", "v -1 -1 0\nv 1 -1 0\nv 0 1 0\nf 1 2 3\n");
    const Picture picture = opened(box, {"a.obj", "a.frag"}, 1);
    CHECK(picture.centre() == Pixel{8, 72, 255});
    CHECK(picture.at(1, 1) == red);
}

TEST_CASE("glslsandbox, Bonzomatic, twigl and three.js names") {
    CHECK(
        shaderShows("uniform sampler2D backbuffer; uniform vec2 surfaceSize; varying vec2 surfacePosition;\n"
                    "void main() { gl_FragColor = vec4(texture2D(backbuffer, vec2(0)).a, surfacePosition.y + "
                    "0.5, surfaceSize.y, 0.2); }",
                    1)
            .at(0, 15) == Pixel{51, 193, 255});
    CHECK(shaderShows("#version 410 core\nuniform float fGlobalTime, fFrameTime; uniform vec2 v2Resolution; "
                      "uniform sampler1D texFFT; uniform sampler2D texPreviousFrame, texChecker;\n"
                      "in vec2 out_texcoord; layout(location = 0) out vec4 c;\n"
                      "void main() { c = vec4(texture(texPreviousFrame, out_texcoord).r + fFrameTime * 12.0, "
                      "fGlobalTime * 24.0 + texture(texFFT, 0.1).r, v2Resolution.x / 64.0, 1); }",
                      1)
              .centre() == Pixel{102, 102, 255});
    CHECK(shaderShows("uniform vec2 r; uniform float t, f; uniform sampler2D b; void main() { gl_FragColor = "
                      "vec4(texture2D(b, vec2(0)).r + 0.2, t * 6.0 * f, r.y / 64.0, 1); }",
                      2)
              .centre() == Pixel{153, 102, 255});
    CHECK(shaderShows("for(float i;i<2.;i++)o.rgb+=hsv(1./3.,1.,.5)*step(.5,FC.y/r.y);").quarters() ==
          std::array{green, green, black, black});
    CHECK(shaderShows("#include <common>\n#include <packing>\nvoid main() { gl_FragColor = "
                      "vec4(luminance(vec3(saturate(0.4))), unpackRGBAToDepth(packDepthToRGBA(0.6)),"
                      "viewZToOrthographicDepth(perspectiveDepthToViewZ(9.0 / 8.0 * (1.0 - 1.0 / 2.6), 1.0, "
                      "9.0), 1.0, 9.0), 1); }")
              .centre() == Pixel{102, 153, 51});
}

TEST_CASE("several files are told apart by their endings") {
    const Sandbox box;
    box.writeCorners();
    box.writePng("grey.png", 1, {0x666666ff});
    box.write("two.frag", "uniform sampler2D first, second; void main() { gl_FragColor = "
                          "vec4(texture2D(first, vec2(0)).r, texture2D(second, vec2(0.25)).b, 0, 1); }");
    CHECK(opened(box, {"grey.png", "two.frag", "corners.png"}).centre() == Pixel{102, 255, 0});
    box.write("toy.frag", toyImage("texture(iChannel0, step(32., p) / 2. + .25)"));
    CHECK(rendered(box, {"toy.frag", "corners.png", "--size", "64x64"}).quarters() == uprightCorners);

    box.write("a.obj", "v -1 -1 0\nv 1 -1 0\nv 0 1 0\nf 1 2 3\n");
    box.write("a.vert", "uniform mat4 mvp; attribute vec4 position; varying float k; void main() { k = 0.5; "
                        "gl_Position = mvp * position; }");
    box.write(
        "a.frag",
        "uniform sampler2D s; varying float k; void main() { gl_FragColor = k * texture2D(s, vec2(0)); }");
    const Picture model = opened(box, {"a.frag", "a.vert", "a.obj", "grey.png"});
    CHECK(model.centre() == Pixel{51, 51, 51});
    CHECK(model.at(1, 1) != model.centre());
    CHECK(contains(runDiorama(box, {"inspect", "a.frag", "two.frag"}).err, "the same kind of file"));
}

TEST_CASE("valid GLSL that glslang alone would refuse or misread") {
    for (const char* code :
         {"#define PAINT gre\\\nen\nvoid mainImage(out vec4 c, vec2 p) { vec4 green = vec4(0, 1\\\r\n.0, 0, "
          "1); c = PAINT; // on \\\n c = vec4(1);\n}",
          "void main() { gl_FragColor = vec4(1); // C:\\\n gl_FragColor = vec4(0, 1, 0, 1); }",
          "struct sample { float buffer; }; void mainImage(out vec4 c, vec2 p) { float a, patch, precise[2]; "
          "sample s = sample(1.); c = vec4(patch, s.buffer, 0, 1); }",
          "#define mainImage inner(out vec4 c, vec2 p); void mainImage(out vec4 c, vec2 p) { inner(c, p); "
          "c.r = 0.; } void inner\nvoid mainImage(out vec4 c, vec2 p) { c = vec4(1, 1, 0, 1); }",
          "#version 120\nfloat distance(vec2 a, vec2 b) { return 1.0; } float pow(float a, float b) { return "
          "pow(abs(a), b); }\n"
          "void main() { gl_FragColor = vec4(distance(vec3(1), vec3(1)), distance(vec2(1), vec2(1)) * "
          "pow(-1.0, 1.0), 0, 1); }",
          "const mat2 H = inverse(transpose(mat2(2))); const float A[1] = float[](determinant(H) * 4.), B = "
          "A[0] + tanh(0.) + uintBitsToFloat(0u);\n"
          "void mainImage(out vec4 c, vec2 p) { st_assert(true); c = vec4(0, B, 0, 1); }",
          "float max3(float a, float b, float c) { return b; } void mainImage(out vec4 c, vec2 p) { c = "
          "vec4(0, max3(0., 1., 2.), 0, 1); }"})
        CHECK_MESSAGE(shaderShows(code).centre() == green, std::string(code));
}

} // namespace diorama::test
