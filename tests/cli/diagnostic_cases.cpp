// One case, at least, for every diagnostic code.
#include "base/text.hpp"
#include "frame/visibility.hpp"
#include "support/gltf_builder.hpp"
#include "support/process.hpp"

#include <set>

namespace diorama::test {
namespace {

struct Case {
    std::string code;
    std::string scene;
    std::string says; ///< Part of what is printed, which must be this diagnostic and no other.
    std::string fragment;
    std::string vertex;
};

std::string scene(const std::string& members) {
    return R"({"objects": [{"name": "box", "model": "cube"}], )" + members + "}";
}

std::string object(const std::string& members, const std::string& more = "") {
    return R"({"camera": {"position": [0, 0, 2]}, )" + more + R"("objects": [{"name": "it", )" + members +
           "}]}";
}

std::string track(const std::string& members) {
    return scene(R"("animation": {"tracks": [{)" + members + "}]}");
}

std::string shaded(const std::string& members = "") {
    return object(R"("model": "quad", "material": {)" + members + R"("fragment": "a.frag"})");
}

const std::string tinted = "uniform vec3 tint = vec3(1);\nvoid main() { gl_FragColor = vec4(tint, 1); }";
const std::string readsUv = "varying vec2 vUv;\nvoid main() { gl_FragColor = vec4(vUv, 0, 1); }";
const std::string withVertex = shaded(R"("vertex": "a.vert", )");

std::string vertexWith(const std::string& declarations, const std::string& statements) {
    return "attribute vec4 position; uniform mat4 mvp;\n" + declarations +
           "\nvoid main() { gl_Position = mvp * position; " + statements + " }";
}

std::string withPasses(const std::string& list, const std::string& more = "") {
    return "{" + more + R"("passes": [)" + list + "]}";
}

std::string sampling(const std::string& sampler) {
    return "#version 330\nuniform " + sampler +
           " s; out vec4 c; void main() { c = vec4(textureSize(s, 0).x); }";
}

std::string storing(const std::string& members) {
    return "#version 430\nlayout(local_size_x = 1) in;\nbuffer B { " + members +
           " }; void main() { b[0] += 1; }";
}

const std::string twoPasses = R"({"name": "first", "fragment": "a.vert"}, {"fragment": "a.frag")";
const std::string storedAndShown = R"({"compute": "a.vert"}, {"fragment": "a.frag"})";
const std::string readsFloats =
    "#version 430\nbuffer B { float b[]; }; out vec4 c; void main() { c = vec4(b[0]); }";

const std::vector<Case> cases{
    {"stand-in",
     R"({"renderpass": [{"type": "image", "code": "void mainImage(out vec4 c, vec2 p) {}", "inputs": [{"channel": 0, "type": "webcam"}]}]})",
     "for the webcam"},
    {"bad-project", R"({"renderpass": []})", "has no Image tab"},
    {"bad-media", scene(R"("audio": "corners.png")"), "finds no sound"},
    {"shader-error", shaded(), "(U+200B)", "\u200B\n" + tinted},
    {"shader-error", shaded(), "a.frag:1: error: a space or a comment follows this backslash",
     "#define A \\ \n1\n" + tinted},
    {"missing-file", shaded(), "three.js's chunks", "#include <fog_pars_fragment>"},
    {"limit", shaded(), "a.frag:2: error: the variable \"table\" takes 390625 KiB",
     "void main() {\nfloat table[100000000]; gl_FragColor.x = table[int(gl_FragCoord.x)]; }"},
    {"unsupported-shader", shaded(), "\"Paint\" is a buffer reference",
     "#version 450\n#extension GL_EXT_buffer_reference : require\nlayout(buffer_reference) buffer Paint { "
     "vec4 c; }; void main() {}"},
    {"unused-transform",
     object(R"("model": "quad", "rotation": [0, 180, 0], "material": {"vertex": "a.vert"})"),
     "a.vert takes no model matrix", "",
     "attribute vec4 position; uniform mat4 viewProjection; void main() { gl_Position = viewProjection * "
     "position; }"},
    {"unused-transform",
     object(R"("model": "quad", "material": {"vertex": "a.vert"})",
            R"("animation": {"tracks": [{"target": "objects.it.rotation.y", "rate": 90}]}, )"),
     "has no effect", "", "attribute vec4 position; void main() { gl_Position = position; }"},
    {"unwritten-output", withVertex, "never writes gl_Position", tinted, "void main() {}"},
    {"unwritten-output", shaded(), "assign to \"color\"",
     "#version 330\nout vec4 color; void main() { vec4 colour = vec4(1); }"},
    {"unknown-target", track(R"("target": "box.rotation.y", "rate": 1)"),
     "did you mean \"objects.box.rotation.y\"?"},
    {"unwritten-varying", withVertex, "whose outputs are: vec3 first, float second", readsUv,
     vertexWith("varying vec3 first; varying float second;", "first = vec3(second = 1.0);")},
    {"shader-error", shaded(), "for mix(vec3, ivec2, mat2)",
     "void main() { gl_FragColor.x = mix(1.0, 2.0, 0.5) * mix(mix(vec3(0), vec3(1), 0.5), ivec2(1), "
     "mat2(1)); }"},
    {"shader-error", shaded(), "for texture(sampler2D, float)",
     "#version 330\nuniform sampler2D s; out vec4 c; void main() { c = texture(s, 0.5); }"},
    {"unknown-key", object(R"("model": "cube", "translation": [0, 0, 0])"), "did you mean \"position\"?"},
    {"syntax", "```json\n{}\n```", "Markdown code fence"},
    {"inside-near", object(R"("model": "quad", "position": [0, 0, 2])"), "is at the camera itself"},
    {"bad-color", scene(R"("background": "tomatoe")"), "did you mean \"tomato\"?"},
    {"unknown-name", scene(R"("camera": {"lookAt": "bx"})"), "did you mean \"box\"?"},
    {"conflicting-keys", object(R"("model": "cube", "lookAt": "kid", "children": [{"name": "kid"}])"),
     "depends on the way that this object looks"},
    {"missing-file", scene(R"("include": ["gone.json"])"), "scene.json:1:61: error"},
    {"missing-file", shaded(), "Diorama has no", "#include <diorama/light.glsl>"},
    {"unknown-name", shaded(R"("uniforms": {"tint": "$lights.lamp.position"}, )"), "there is no light",
     tinted},
    {"uniform-type", shaded(R"("uniforms": {"tint": "$projection.fov"}, )"), "holds 1 number", tinted},
    {"ignored-key", shaded(R"("roughness": 1, )"), "$surface.roughness", tinted},
    {"unknown-name", withPasses(twoPasses + R"(, "textures": {"s": "$frist"}})"), "did you mean \"first\"?",
     sampling("sampler2D"), tinted},
    {"unknown-name", withPasses(twoPasses + R"(, "textures": {"s": "$first.depth"}})"), "has no depth",
     sampling("sampler2D"), tinted},
    {"unknown-name", scene(R"("passes": [{"objects": ["bx"]}])"), "did you mean \"box\"?"},
    {"unknown-name", withPasses(R"({"fragment": "a.frag"})"), "a.frag:2: error: the scene has no buffer",
     readsFloats},
    {"duplicate-name", withPasses(twoPasses + R"(, "name": "First"})"), "First", sampling("sampler2D"),
     tinted},
    {"unread-pass", withPasses(twoPasses + "}"), "\"first\"", tinted, tinted},
    {"format-mismatch", withPasses(twoPasses + "}"), "declare it as sampler2D", sampling("usampler2D"),
     tinted},
    {"format-mismatch", withPasses(twoPasses + "}"), "declare it as sampler2D", sampling("samplerCube"),
     tinted},
    {"format-mismatch", withPasses(R"({"fragment": "a.frag", "format": "r32ui"})"), "writes floats", tinted},
    {"format-mismatch", withPasses(R"({"compute": "a.frag", "format": "rgba8"})"), "layout(rgba8)",
     "#version 430\nlayout(local_size_x = 1) in; layout(r32f) uniform image2D i; void main() { imageStore(i, "
     "ivec2(0), vec4(1)); }"},
    {"layout-mismatch", withPasses(storedAndShown, R"("buffers": {"b": {"count": 4}}, )"),
     "laid out otherwise than at", readsFloats, storing("int n; float b[];")},
    {"out-of-range", withPasses(storedAndShown, R"("buffers": {"b": {"count": 0}}, )"), "cannot be 0",
     readsFloats, storing("float b[];")},
    {"missing-key", withPasses(storedAndShown, R"("buffers": {"b": {}}, )"), "has no length", readsFloats,
     storing("float b[];")},
    {"limit", withPasses(storedAndShown, R"("buffers": {"b": {"count": 1000000000}}, )"), "limit",
     readsFloats, storing("float b[];")},
    {"limit",
     withPasses(R"({"compute": "a.vert", "threads": [60000, 60000, 1]}, {"fragment": "a.frag"})",
                R"("buffers": {"b": {"count": 4}}, )"),
     "limit", readsFloats, storing("float b[];")},
    {"limit", withPasses(R"({"fragment": "a.frag", "size": [16000, 16000], "cube": true})"), "limit", tinted},
    {"out-of-range", withPasses(R"({"fragment": "a.frag", "repeat": 1001})"), "1000", tinted},
    {"missing-file", object(R"("model": "quad", "material": {"texture": "corner.png"})"),
     "did you mean \"corners.png\"?"},
    {"missing-file", shaded(), "a.frag:2: error: cannot find", "\n#include \"gone.glsl\""},
    {"unreadable-file", object(R"("model": "./")"), "it is a folder"},
    {"unknown-format", object(R"("model": "corners.png")"), "not a kind of file"},
    {"legacy-encoding", scene("// caf\xE9\n"), "scene.json:1:55: warning"},
    {"limit", object(R"("model": "cube", "grid": {"count": [1000, 1000, 1000]})"), "limit of 2000000 parts"},
    {"syntax", "{\"a\": 1\n \"b\": 2}", "scene.json:1:8: error: a comma"},
    {"syntax", "{\"a\": [1", "ends before its brackets"},
    {"syntax", "{objects: []}", "not in quotes"},
    {"syntax", "{'a': 1}", "single quotes"},
    {"syntax", "{\"a\": .5}", "write 0.5"},
    {"syntax", " ", "the file is empty"},
    {"curly-quotes", "{“objects”: []}", "scene.json:1:2: error"},
    {"decimal-comma", R"({"projection": {"fov": 45,5}})", "scene.json:1:26: error"},
    {"decimal-comma", scene(R"("projection": {"fov": "45,5"})"), "decimal comma"},
    {"decimal-comma", scene(R"("camera": {"position": [0,5, 1, 2]})"), "decimal commas"},
    {"duplicate-key", scene("\"background\": \"#000\",\n\"Background\": \"#fff\""),
     "scene.json:2:1: error: duplicate key \"Background\": it is already on line 1"},
    {"newer-version", R"({"version": 2, "novelty": 1})", "install a newer Diorama"},
    {"unknown-key", scene(R"("camrea": {})"), "did you mean \"camera\"?"},
    {"unknown-key", object(R"("model": "cube", "shape": "cube")"), "belongs in an object's \"model\""},
    {"unknown-key", scene(R"("camera": {"fov": 30})"), "belongs in \"projection\""},
    {"syntax", R"({"a": NaN})", "all finite"},
    {"wrong-type", object(R"("model": {"positions": [0, 0, 0, 1, 0, 0, 0, 1, 0]})"),
     "a list for each vertex"},
    {"shader-error", shaded(), "name the right files", "void main() { gl_Position = vec4(0); }"},
    {"unknown-name", object(R"("model": "spere")"), "did you mean \"sphere\"?"},
    {"unknown-name", object(R"("model": "cube", "material": "glwo")", R"("materials": {"glow": {}}, )"),
     "did you mean \"glow\"?"},
    {"unknown-name", scene(R"("projection": {"type": "ortho"})"), "did you mean \"orthographic\"?"},
    {"unknown-name", object(R"("model": "cube", "clip": "walk")"), "no clip \"walk\""},
    {"unknown-name", shaded(R"("uniforms": {"tint": "$cameraPositon"}, )"), "$cameraPosition", tinted},
    {"duplicate-name", R"({"objects": [{"name": "a", "model": "cube"}, {"name": "a"}]})",
     "already used on line 1"},
    {"wrong-type", object(R"("model": "cube", "position": "left")"),
     "needs a list of 3 numbers here, not the text \"left\""},
    {"wrong-length", object(R"("model": "cube", "position": [1, 2])"), "needs 3 numbers, not 2"},
    {"wrong-length", track(R"("target": "objects.box.position", "keys": [{"time": 0, "value": 1}])"),
     "holds 3 numbers, and this gives 1"},
    {"out-of-range", scene(R"("projection": {"fov": 180})"), "above 0 and below 180"},
    {"missing-key", track(R"("target": "background")"), R"(one of "keys", "rate", "wave")"},
    {"conflicting-keys", object(R"("model": {"shape": "cube", "positions": [[0, 0, 0]]})"),
     R"(both "shape" and "positions")"},
    {"ignored-key", scene(R"("projection": {"height": 2})"), "no effect on a perspective"},
    {"bad-color", scene(R"("background": "#12345")"), "is not a colour"},
    {"color-range", scene(R"("background": [255, 51, 0])"), "write [1, 0.2, 0]"},
    {"fov-radians", scene(R"("projection": {"fov": 0.7854})"), "write 45"},
    {"near-past-far", scene(R"("projection": {"near": 5, "far": 5})"), "near = 5 is at or past far = 5"},
    {"eye-on-target", scene(R"("camera": {"position": [0, 0, 0]})"), "on its target"},
    {"up-along-view", scene(R"("camera": {"position": [0, 3, 0]})"), "another up is used"},
    {"unknown-target", track(R"("target": "objects.bxo.position.x", "rate": 1)"), "did you mean \"box\"?"},
    {"unknown-target", track(R"("target": "objects.box.rotaton.x", "rate": 1)"),
     "did you mean \"rotation\"?"},
    {"unknown-target", track(R"("target": "window.samples", "rate": 1)"), "cannot change between frames"},
    {"keys-out-of-order",
     track(R"("target": "camera.up.x", "keys": [{"time": 2, "value": 0}, {"time": 1, "value": 1}])"),
     "time 1 comes after the one at 2"},
    {"track-conflict",
     track("\"target\": \"objects.box.scale\", \"rate\": 1},\n{\"target\": \"objects.box.scale.z\", "
           "\"rate\": 1"),
     "the other is on line 1"},
    {"bad-mesh", object(R"("model": {"positions": [[0, 0, 0], [1, 0, 0], [0, 1, 0], [1, 1, 0]]})"),
     "a multiple of 3 positions, not 4"},
    {"bad-mesh", object(R"("model": {"positions": [[0, 0, 0]], "topology": "lineStrip"})"),
     "at least 2 positions, not 1"},
    {"bad-mesh", object(R"("model": {"positions": [[0, 0, 0]], "indices": [0, 0, 1]})"),
     "index 1 is past the last of 1"},
    {"bad-image", object(R"("model": "quad", "material": {"texture": "scene.json"})"),
     "cannot read the image"},
    {"bad-model", object(R"("model": "cut.glb")"), "cut.glb: error: the GLB container"},
    {"unsupported-extension", object(R"("model": "model.gltf")"), "warning: the extension ACME_sparkle"},
    {"missing-texture", object(R"("model": "m.obj")"), "a placeholder is shown"},
    {"shader-error", shaded(), "a.frag:2: error: 'tnit': undeclared identifier",
     replaced(tinted, "(tint", "(tnit")},
    {"shader-error", shaded(), "a.frag:2: error: a { on this line is never closed",
     replaced(tinted, "}", "")},
    {"shader-warning", shaded(), "a.frag:1: warning", "#extension GL_ACME_sparkle : enable\n" + tinted},
    {"include-cycle", shaded(), "a.frag -> a.frag", "#include \"a.frag\""},
    {"invalid-spirv", object(R"("model": "quad", "material": {"fragment": "cut.spv"})"),
     "not a valid SPIR-V module"},
    {"unsupported-shader", shaded(), "a.frag:2: error: \"samples\"",
     "#version 450\nuniform sampler2DMS samples; out vec4 c; void main() { c = texelFetch(samples, ivec2(0), "
     "0); }"},
    {"unwritten-varying", withVertex, "a.frag:1: error: the fragment shader reads \"vUv\"", readsUv,
     vertexWith("varying vec2 vUV;", "vUV = vec2(0);")},
    {"unwritten-varying", withVertex,
     "warning: the fragment shader reads \"vUv\", which the vertex shader never writes", readsUv,
     vertexWith("varying vec2 vUv;", "")},
    {"varying-mismatch", withVertex, "is read as vec2", readsUv,
     vertexWith("varying float vUv;", "vUv = 0.0;")},
    {"unknown-uniform", shaded(R"("uniforms": {"tnit": 1}, )"), "did you mean \"tint\"?", tinted},
    {"unknown-uniform", shaded(R"("textures": {"noise": "corners.png"}, )"), "no sampler \"noise\"", tinted},
    {"uniform-type", shaded(R"("uniforms": {"tint": [1, 2]}, )"), "is vec3 in the shader", tinted},
    {"uniform-type", shaded(R"("uniforms": {"tint": "$mvp"}, )"), "which $mvp cannot feed", tinted},
    {"unfed-uniform", shaded(), "a.frag:1: warning: nothing feeds the uniform \"wobble\"",
     "uniform vec4 wobble; void main() { gl_FragColor = wobble; }"},
    {"unfed-matrix", withVertex, "a.vert:1: warning: nothing feeds the matrix \"toClip\"", tinted,
     replaced(vertexWith("", ""), "mvp", "toClip")},
    {"unfed-sampler", shaded(), "so it is black",
     "void mainImage(out vec4 c, vec2 p) { c = texture(iChannel1, p); }"},
    {"unfed-input", withVertex, "a.vert:2: warning", tinted,
     vertexWith("attribute ivec4 wobble;", "gl_Position += vec4(wobble);")},
    {"empty-scene", "{}", "nothing to draw"},
    {"behind-camera", object(R"("model": "cube", "position": [0, 0, 5])"), "\"it\" is 3 behind the camera"},
    {"inside-near",
     object(R"("model": "quad", "position": [0, 0, 1.95])", R"("projection": {"near": 0.1}, )"),
     "\"it\" is 0.05 from the camera, inside near = 0.1"},
    {"beyond-far", object(R"("model": "cube", "position": [0, 0, -20])", R"("projection": {"far": 10}, )"),
     "is 21.5 from the camera, beyond far = 10"},
    {"outside-view", object(R"("model": "cube", "position": [0, 6, -4])"),
     "45 degrees off the camera's axis"},
    {"bad-formula", scene(R"("exposure": "=time +")"), "ends where a value should come"},
    {"bad-formula", scene(R"("window": {"samples": "=time"})"), "cannot depend on \"time\""},
    {"wrong-type", object(R"("model": "cube", "position": "=time")"),
     "needs a vec3 here, and this formula gives a float"},
    {"unknown-name", object(R"("model": "cube", "scale": "=index")"), "only in an object with \"each\""},
    {"unknown-name", object(R"("each": "t", "scale": "=row.hieght")", R"("data": {"t": [{"height": 1}]}, )"),
     "did you mean \"height\"?"},
    {"wrong-type", object(R"("each": "t", "scale": "=row.a")", R"("data": {"t": [{"a": "big"}]}, )"),
     "row 1 has \"big\""},
    {"track-conflict",
     scene(
         R"("exposure": "=1", "animation": {"tracks": [{"target": "exposure", "keys": [{"time": 0, "value": 1}]}]})"),
     "the formula on line 1"},
    {"formula-cycle", scene(R"("exposure": "=exposure")"), "exposure -> exposure"},
    {"not-finite", scene(R"("exposure": "=1 / time")"), "at time 0"},
    {"bad-table", scene(R"("data": {"t": [1]})"), "a list of objects"},
    {"bad-cell", scene(R"("data": {"t": [{"a": 1}, {}]}, "exposure": "=data.t.a.max")"),
     "row 2, column \"a\": the cell is empty"},
    {"ambiguous-number", scene(R"("data": {"t": "t.csv"}, "exposure": "=data.t.a.max")"), "could be 1234"},
    {"bad-font", object(R"("model": {"text": "a", "font": "No Such Font"})"), "is installed"},
    {"bad-font", object(R"("model": {"text": "a", "font": "./cut.glb"})"), "is not a font"},
    {"missing-glyph", object(R"("model": {"text": "\udbff\udffd"})"), "U+10FFFD"},
    {"stand-in", scene(R"("exposure": "=1 + audio.bass")"), "hears silence"},
    {"too-small", object(R"("model": "quad", "scale": 0.001)"), "0.31 pixels across"},
    {"zero-scale", object(R"("scale": 0, "children": [{"model": "cube"}])"), "\"cube\" has a scale of zero"},
    {"camera-inside", object(R"("model": "cube", "scale": 10)"), "surrounds the camera"},
    {"all-culled", object(R"("model": "quad", "rotation": [0, 180, 0])"), "all 2 of its triangles"},
    {"same-as-background", object(R"("model": "cube", "material": {"shading": "unlit", "color": "#1b1e24"})"),
     "same colour as the background"},
};

void writeProps(const Sandbox& box) {
    box.writeCorners();
    box.write("t.csv", "a;b\n1,234;x");
    box.write("cut.glb", "glTF\2");
    box.write("cut.spv", "\x03\x02\x23\x07");
    box.write("m.obj", "mtllib m.mtl\nusemtl a\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
    box.write("m.mtl", "newmtl a\nmap_Kd gone.png\n");
    GltfBuilder gltf;
    gltf.addSquare();
    gltf.merge(R"({"extensionsUsed": ["ACME_sparkle"]})");
    gltf.write(box);
}

Diagnostics diagnose(const Sandbox& box, const std::string& json) {
    LoadResult result = box.tryLoad(json);
    if (result.stage) {
        Animator animator(result.stage);
        explainUnseen(animator, {.size = {1280, 720}}, result.diagnostics);
    }
    return result.diagnostics;
}

} // namespace

TEST_CASE("each problem gives its own diagnostic, with a place and a remedy") {
    const Sandbox box;
    writeProps(box);
    for (const Case& test : cases) {
        box.write("a.frag", test.fragment);
        box.write("a.vert", test.vertex);
        const Diagnostics found = diagnose(box, test.scene);
        INFO(test.code, ": ", describe(found));
        CHECK(contains(describe(found), test.says));
        CHECK(found.all().size() == 1);
        for (const Diagnostic& diagnostic : found.all()) {
            CHECK(nameOf(diagnostic.code) == test.code);
            CHECK(diagnostic.location.file);
            CHECK(!diagnostic.remedy.empty());
        }
    }
}

TEST_CASE("image-scaled: an image larger than the device allows is drawn smaller, with a warning") {
    const Sandbox box;
    box.writePng("wide.png", 20'000, std::vector<std::uint32_t>(20'000, 0x336699ff));
    box.write(
        "s.json",
        R"({"objects": [{"model": "screen", "material": {"shading": "unlit", "texture": "wide.png"}}]})");
    const Outcome outcome = runDiorama(box, {"render", "s.json", "-o", "out.png", "--size", "1x1"});
    CHECK(outcome.status == 0);
    CHECK(contains(outcome.err, "scaled to 10000x1 [image-scaled]"));
    CHECK(decodeImage(box.read("out.png"), "").data == std::vector<std::uint8_t>{0x33, 0x66, 0x99, 0xff});
}

TEST_CASE("every code has a case and a line in the manual") {
    // These need a device or an option. The others are in probe_test.cpp, assets/exporters_test.cpp and
    // viewer/trouble_test.cpp.
    std::set<std::string> tested{"image-scaled", "bad-probe", "ignored-feature", "slow-shader",
                                 "device-lost"};
    for (const Case& test : cases)
        tested.insert(test.code);
    const std::string manual = readFile(repository() / "docs/diagnostics.md");
    for (const std::string_view code : codeNames) {
        INFO(std::string(code));
        CHECK(tested.contains(std::string(code)));
        CHECK(contains(manual, fmt::format("| `{}` |", code)));
    }
}

TEST_CASE("what can be seen at some time, or against something else, is no problem") {
    const Sandbox box;
    for (
        const std::string& json :
        {object(R"("model": "cube", "position": [-30, 0, 0])",
                R"("animation": {"tracks": [{"target": "objects.it.position.x", "rate": 5}]}, )"),
         object(R"("model": "quad", "rotation": [0, 180, 0])",
                R"("animation": {"tracks": [{"target": "objects.it.rotation.y", "rate": 10}]}, )"),
         object(R"("model": "cube", "scale": 10, "material": {"cull": "front"})"),
         object(R"("model": "plane", "position": [0, -1, 0], "scale": 1000)"),
         object(R"("model": "cube", "visible": "=time > 5", "position": ["=time - 30", 0, 0])"),
         object(R"("model": "{index == 0 ? 'cube' : 'cone'}", "each": 2, "position": ["=30 * index", 0, 0])"),
         object(R"("model": "cube", "scale": 0.001, "grid": {"count": [50, 50, 1], "spacing": 0.1})"),
         object(
             R"("model": "quad", "children": [{"model": "quad", "scale": 0.5, "material": {"shading": "unlit", "color": "#1b1e24"}}])")})
        CHECK(describe(diagnose(box, json)) == "");
}

TEST_CASE("one run reports the problems of the scene, its shaders and its assets") {
    const Sandbox box;
    box.write("a.frag", "void main() { oops; }");
    box.write("a.vert", "void main() { oops; }");
    CHECK(
        diagnose(
            box,
            R"({"bacground": 1, "materials": {"unused": {"vertex": "a.vert", "fragment": "a.frag", "texture": "gone.png"}},
        "objects": [{"model": "gone.glb", "scale": []}], "animation": {"tracks": [{"target": "nothing", "rate": 1}]}})")
            .all()
            .size() == 7);
}

} // namespace diorama::test
