#include "base/text.hpp"
#include "shader/dialects/dialect.hpp"
#include "shader/syntax.hpp"
#include "support/sandbox.hpp"

namespace diorama::test {
namespace {

ShaderText preprocessed(const Sandbox& box, const std::string& glsl, const Defines& defines = {}) {
    LoadLog log;
    const std::array folders{box / "library"};
    return preprocess(makeSource(box / "main.frag", glsl), ShaderStage::fragment, defines,
                      {folders, log.files, log.diagnostics});
}

std::string expanded(const std::string& glsl, const Defines& defines = {}, const Sandbox& box = {}) {
    const ShaderText text = preprocessed(box, glsl, defines);
    return std::string(trimmed(spell(text, {0, text.size()})));
}

} // namespace

TEST_CASE("macros expand as in C") {
    CHECK(expanded("#define A B + A\n#define B A\nA") == "A + A");
    CHECK(expanded("#define F(x, y) x * y\nF(F(1, 2), (3, 4)) F") == "1 * 2 * ( 3 , 4 ) F");
    CHECK(expanded("#define CAT(a, b) a ## b\n#define xy 7\nCAT(x, y) CAT(, z)") == "7 z");
    CHECK(expanded("#define G F\n#define F(x) [x]\nG\n(\n#if 1\n1\n#else\n2\n#endif\n)") == "[ 1 ]");
    CHECK(expanded("#define L 1 \\\r\n + 2 // no\nL /* L */ LL __LINE__\n#undef L\nL") == "1 + 2 LL 3 L");
    CHECK(expanded("#define N (1)\nN 1e-3 a+++b") == "( 1 ) 1e-3 a ++ + b");
    CHECK(expanded("#define STEPS 4\nSTEPS", {{"STEPS", "8"}}) == "8");
}

TEST_CASE("conditions follow C's precedence, and see the shader's own version") {
    CHECK(expanded("#if 1 + 2 * 3 == 7 && (8 >> 1 | 1) == 5 && !defined X && -0x10 < ~0 && 7 % 4 - 1 - 1 == "
                   "1\nyes\n#endif") == "yes");
    CHECK(expanded("#if 0\n#if 1\n#error no\n#include \"none\"\n#endif\n#elif defined(A) || "
                   "UNKNOWN\nno\n#else\nyes\n#endif") == "yes");
    CHECK(expanded("#version 300 es\n#ifdef GL_ES\n__VERSION__\n#endif") == "300");
    CHECK(expanded("#ifndef GL_ES\n__VERSION__\n#endif") == "110");
}

TEST_CASE("glslViewer's model macros are defined only for a shader that tests them itself") {
    const Sandbox box;
    box.write("library/a.glsl", "#ifdef MODEL_VERTEX_COLOR\nv_color\n#endif");
    CHECK(expanded("#include \"a.glsl\"", {}, box) == "");
    CHECK(expanded("#ifdef MODEL_VERTEX_COLOR\n#include \"a.glsl\"\n#endif", {}, box) == "v_color");
}

TEST_CASE("an include is found beside its includer and then in the -I folders, and guards end cycles") {
    const Sandbox box;
    box.write("sub/a.glsl", "#pragma once\n#include \"b.glsl\"\na");
    box.write("sub/b.glsl", "#ifndef B\n#define B\n#include \"../sub/b.glsl\"\n#include <c.glsl>\nb\n#endif");
    box.write("library/b.glsl", "wrong");
    box.write("library/c.glsl", "c");
    CHECK(expanded("#extension GL_GOOGLE_include_directive : require\n#include \"sub/a.glsl\"\n#include "
                   "\"SUB\\A.glsl\"\nmain",
                   {}, box) == "c b a main");
}

TEST_CASE("a dialect is recognised from the source") {
    const auto dialect = [](const std::string& glsl) { return recogniseDialect(preprocessed({}, glsl)); };
    CHECK(dialect("void main() {}") == Dialect::legacy);
    CHECK(dialect("#version 120\nvoid main() {}") == Dialect::legacy);
    CHECK(dialect("#version 300 es\nlayout(location = 0) out vec4 c;") == Dialect::opengl);
    CHECK(dialect("#version 460\nuniform float loose;") == Dialect::opengl);
    CHECK(dialect("#version 450\nlayout(set = 0, binding = 0) uniform sampler2D s; uniform float loose;") ==
          Dialect::vulkan);
    CHECK(dialect("#version 450\nlayout(location = 0) out vec4 c; // gl_FragColor") == std::nullopt);
    CHECK(dialect("#version 450\n#pragma diorama opengl\nlayout(location = 0) out vec4 c;") ==
          Dialect::opengl);
    CHECK(dialect("void mainImage(out vec4 c, vec2 p) {}") == Dialect::shadertoy);
}

TEST_CASE("an error keeps its file and line through includes, macros and rewrites") {
    const Sandbox box;
    box.write("deep/inner.glsl", "/* one\r\ntwo */ #define TWICE(x) \\\r\n (x + x)\r\nfloat f() {\r\n  "
                                 "return TWICE(gl_FragCoord.y * oops);\r\n}");
    box.write("deep/outer.glsl", "#line 100\n#include \"inner.glsl\"");
    box.write("a.frag", "precision mediump float;\n#include \"deep/outer.glsl\"\nuniform float u = "
                        "1.0;\nvoid mainImage(out vec4 c, vec2 p) {\n  float unset;\n  c = 1;\n}");
    const LoadResult result = Loader().load({box / "a.frag"});
    REQUIRE(result.diagnostics.all().size() == 2);
    CHECK(result.diagnostics.all()[0].location.text() == (box / "deep/inner.glsl:5"));
    CHECK(result.diagnostics.all()[0].location.caretHint == 33);
    CHECK(result.diagnostics.all()[1].location.text() == (box / "a.frag:6"));
}

} // namespace diorama::test
