// Made-up expressions, worked out as formulas and by the device as GLSL.
#include "base/text.hpp"
#include "formula/parser.hpp"
#include "support/drawing.hpp"

#include <random>

namespace diorama::test {
namespace {

/// F, V and B stand for a float, a vec3 and a bool. Operators have no brackets, so that precedence is tested
/// too. Each function is kept where GLSL defines it.
const std::map<char, std::string_view> expressionForms{
    {'F', "F + F|F - F|F * F|F / (abs(F) + 0.5)|- F|(F)|(B ? F : F)|float(B)|sin(F)|cos(F)|tan(0.9 * "
          "sin(F))|asin(0.9 * sin(F))|"
          "acos(0.9 * cos(F))|atan(F)|atan(F, F)|sinh(sin(F))|cosh(sin(F))|tanh(sin(F))|asinh(F)|acosh(1.5 + "
          "abs(F))|"
          "atanh(0.9 * sin(F))|pow(abs(F) + 0.5, sin(F))|exp(sin(F))|log(abs(F) + "
          "0.5)|exp2(cos(F))|log2(abs(F) + 0.5)|"
          "sqrt(abs(F))|inversesqrt(abs(F) + "
          "0.5)|sign(F)|floor(F)|ceil(F)|trunc(F)|round(F)|roundEven(F)|fract(F)|"
          "mod(F, abs(F) + 0.5)|min(F, F)|max(F, F)|clamp(F, -0.5, 0.75)|mix(F, F, F)|step(F, "
          "F)|smoothstep(-1.0, 1.5, F)|"
          "fma(F, F, F)|radians(F)|degrees(F) / 64.0|length(V)|distance(V, V)|dot(V, "
          "V)|(V).y|(V).b|(V)[0]|length((V).zx)"},
    {'V', "V + V|V - V|V * V|V * F|F * V|V / (abs(V) + 0.5)|- V|(B ? V : V)|vec3(F, F, "
          "F)|vec3(F)|vec3((V).yx, F)|(V).zzx|"
          "sin(V)|abs(V)|fract(V)|mod(V, 0.75)|min(V, F)|max(V, V)|mix(V, V, F)|mix(V, V, V)|mix(V, V, "
          "lessThan(V, V))|"
          "step(F, V)|cross(V, V)|normalize(abs(V) + 0.5)|reflect(V, V)|refract(normalize(p), normalize(q), "
          "abs(F))|"
          "faceforward(V, V, V)"},
    {'B', "F < F|F > F|F <= F|F >= F|B && B|B $ B|B ^^ B|!(B)|(B) == (B)|(B) != (B)|any(lessThan(V, V))|"
          "all(greaterThanEqual(V, V))"}};

const std::map<char, std::string_view> expressionLeaves{
    {'F', "a|b|c|p.x|q.z|1.25"}, {'V', "p|q"}, {'B', "a < b|c > 0.0"}};

std::string madeUp(char type, int depth, std::mt19937& random) {
    const std::vector<std::string_view> forms =
        split((depth == 0 ? expressionLeaves : expressionForms).at(type), '|');
    std::string text;
    for (const char letter : forms[random() % forms.size()])
        text += expressionForms.contains(letter) ? madeUp(letter, depth - 1, random)
                : letter == '$'                  ? "||"
                                                 : std::string(1, letter);
    return text;
}

} // namespace

TEST_CASE("a formula agrees with the same expression as GLSL on the device") {
    constexpr int count = 300;
    constexpr int perShader = 50;
    const char* seed = std::getenv("DIORAMA_TEST_SEED");
    std::mt19937 random(seed ? std::stoul(seed) : 1);
    const auto names = [](std::span<const formula::NameStep> name) {
        const std::size_t first = std::string_view("abcp  q").find(name[0].text);
        return formula::Variable{1, {.width = static_cast<std::uint8_t>(first < 3 ? 1 : 3)}, first};
    };

    int compared = 0;
    for (int batch = 0; batch < count / perShader; ++batch) {
        std::vector<double> inputs(9);
        std::ranges::generate(inputs, [&] { return static_cast<double>(random() % 4096) / 1024 - 1.9995; });
        std::vector<std::string> texts;
        std::string glsl =
            "#version 450\nuniform float a, b, c; uniform vec3 p, q; out vec4 o; void main() {\n";
        for (int i = 0; i < perShader; ++i)
            glsl +=
                fmt::format("if (int(gl_FragCoord.x) == {}) o = vec4({}, 1);\n", i,
                            texts.emplace_back("vec3(" + madeUp(i % 3 == 0 ? 'V' : 'F', 3, random) + ')'));
        const Sandbox box;
        box.write("a.frag", glsl + '}');
        const Picture drawn = drawFloats(
            box,
            fmt::format(
                R"({{"window": {{"size": [{}, 1]}}, "passes": [{{"fragment": "a.frag", "uniforms": {{"a": {}, "b": {}, "c": {}, "p": [{}], "q": [{}]}}}}]}})",
                perShader, inputs[0], inputs[1], inputs[2], fmt::join(&inputs[3], &inputs[6], ", "),
                fmt::join(inputs.begin() + 6, inputs.end(), ", ")));

        for (int i = 0; i < perShader; ++i) {
            const formula::Program program = formula::compile(texts[i], names);
            const auto nudged = [&](double by) {
                return glm::make_vec3(formula::evaluate(program, [&](std::size_t k) {
                                          return inputs[program.inputs[k]] + by * (k % 2 == 0 ? 1 : -0.7);
                                      }).data());
            };
            const Vec3 exact = nudged(0);
            const double tolerance = 2e-3 * std::max(glm::length(exact), 1.0);
            // Beside a step, a float's rounding decides the result.
            if (glm::distance(nudged(2e-5), exact) > tolerance ||
                glm::distance(nudged(-2e-5), exact) > tolerance)
                continue;
            INFO(texts[i]);
            CHECK(numbersOf(Vec3(drawn.floatsAt(i, 0))) == Close{numbersOf(exact).numbers, tolerance});
            ++compared;
        }
    }
    CHECK(compared > count * 3 / 4);
}

} // namespace diorama::test
