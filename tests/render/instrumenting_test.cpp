// Instrumenting a shader must never change what it draws.

#include "support/drawing.hpp"

#include <doctest/doctest.h>
#include <random>

namespace diorama::test {
namespace {

/// Random statements, with side effects inside expressions and every form that the rewriting must see
/// through.
class ShaderWriter {
public:
    explicit ShaderWriter(unsigned seed) : random_(seed) {}

    std::string shader() {
        std::string body;
        for (int i = 0; i < 8; ++i)
            body += expand("S", 4) + '\n';
        return R"(#version 330
            #define BUMP(x) x += 0.125
            struct Hit { float t; vec2 uv; };
            out vec4 color; float g = 0.25;
            float f(inout float x, float y) { x = fract(x + y); g -= 0.0625; return y * x; }
            void main() {
                float a = gl_FragCoord.x / 8.0, b = gl_FragCoord.y / 8.0; int n = 1; vec3 v = vec3(a, b, 1);
                float w[2] = float[](a, b); Hit h = Hit(b, v.xy); mat2 m = mat2(a, b, 1, 0.5);
                a += dFdx(a * b);
                )" +
               body +
               "color = vec4(a + g + w[0], b + w[1] + h.t, v.x + v.y + v.z + h.uv.x, float(n) + m[1].x); }";
    }

private:
    /// S is a statement, E an expression and L something to assign to. The first two of each end at once.
    std::string expand(std::string_view pattern, int depth) {
        static const std::map<char, std::vector<std::string_view>> forms{
            {'L', {"a", "b", "v.y", "w[n & 1]", "h.t", "h.uv.x", "m[1][0]", "g"}},
            {'E',
             {"a", "0.375", "L", "(E + E)", "fract(E * E)", "(L = E)", "(E > 0.5 ? E : E)", "f(b, E)",
              "float(n++)", "float(--n)", "(L++)", "(E, E)"}},
            {'S',
             {"a += b;", "++n;", "L = E;", "L *= E;", "L -= E, L = E;", "v.zx = vec2(E, E);",
              "if (E < 0.5) S else S", "{ float a = b + 0.5, c = E; b = a * c; }",
              "for (int i = 0; i < 3; i++) S", "{ int k = 2; do { S } while (--k > 0); }",
              "h = Hit(E, v.yz);", "w = float[](E, E);", "m *= mat2(E);",
              "switch (n & 1) { case 0: S break; default: S }", "if (a + b > 3.0) discard;",
              "{ const float c = 0.5; Hit l[2]; l[1] = h; L = l[1].t * c; }"}}};
        std::string text;
        for (const char letter : pattern) {
            const auto found = forms.find(letter);
            text +=
                found == forms.end()
                    ? std::string(1, letter)
                    : expand(found->second[random_() % (depth > 0 ? found->second.size() : 2)], depth - 1);
        }
        return random_() % 16 == 0 && pattern == "S" ? "{ BUMP(a); " + text + "}" : text;
    }

    std::mt19937 random_;
};

} // namespace

TEST_CASE("instrumenting a generated shader never changes its output") {
    const Sandbox box;
    const fs::path scene =
        box.write("s.json", R"({"window": {"size": [8, 8]}, "passes": [{"fragment": "a.frag"}]})");
    std::set<std::vector<std::uint8_t>> pictures;
    for (unsigned seed = 0; seed < 30; ++seed) {
        const std::string shader = ShaderWriter(seed).shader();
        INFO(shader);
        box.write("a.frag", shader);
        const auto drawn = [&](bool probes) {
            const LoadResult loaded =
                Loader().load({.file = scene, .purpose = {.keepsFloats = true, .debug = {.probes = probes}}});
            REQUIRE_MESSAGE(loaded.stage, describe(loaded.diagnostics));
            CHECK(describe(loaded.diagnostics) == "");
            return draw(loaded.stage, {.probe = glm::ivec2(seed % 8, 3)});
        };
        const Picture plain = drawn(false);
        const Picture instrumented = drawn(true);
        for (int i = 0; i < 64; ++i) // A driver may fold the two differently.
            for (int channel = 0; channel < 4; ++channel)
                CHECK(instrumented.pixel(i)[channel] ==
                      doctest::Approx(plain.pixel(i)[channel]).epsilon(1e-5));
        const glm::vec4 drawnThere = plain.floatsAt(static_cast<int>(seed % 8), 3);
        REQUIRE(instrumented.probed.size() == (drawnThere == glm::vec4(0) ? 0 : 4)); // It may be discarded.
        for (int i = 0; i < std::ssize(instrumented.probed); ++i)
            CHECK(instrumented.probed[i] == doctest::Approx(drawnThere[i]).epsilon(1e-5));
        pictures.emplace(plain.data.begin(), plain.data.end());
    }
    CHECK(pictures.size() > 20);
}

} // namespace diorama::test
