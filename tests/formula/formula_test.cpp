// The language of formulas, with no scene.
#include "base/text.hpp"
#include "formula/fields.hpp"
#include "formula/parser.hpp"
#include "support/sandbox.hpp"

namespace diorama::test {
namespace {

/// x is 3, and v is (1, 2, 2).
formula::Program compiledWithInputs(std::string_view text) {
    return formula::compile(text, [](std::span<const formula::NameStep> name) {
        if (name[0].text != "x" && name[0].text != "v")
            throw formula::Mistake("no such name", "", name[0].at);
        return name[0].text == "x" ? formula::Variable() : formula::Variable{1, {.width = 3}, 1};
    });
}

Close resultOf(std::string_view text) {
    const formula::Program program = compiledWithInputs(text);
    const formula::Result result = formula::evaluate(
        program, [&](std::size_t i) { return std::array{3.0, 1.0, 2.0, 2.0}[program.inputs[i]]; });
    return {{result.begin(), result.begin() + program.type.width}, 1e-12};
}

/// "byte: message; remedy"
std::string mistakeIn(std::string_view text) {
    try {
        compiledWithInputs(text);
    } catch (const formula::Mistake& mistake) {
        return fmt::format("{}: {}; {}", mistake.at, mistake.what(), mistake.remedy);
    }
    return "none";
}

std::string spelledAs(const std::string& format, std::vector<double> numbers) {
    return std::string(
        formula::SpelledValue(numbers, {}, formula::splitFields("{x:" + format + '}').fields[0].format)
            .text());
}

} // namespace

TEST_CASE("formulas give the values that were worked out independently") {
    const std::vector<std::pair<const char*, std::vector<double>>> cases{
        {"1 + 2 * x", {7}},
        {"(1 + 2) * x", {9}},
        {"10 - x - 2", {5}},
        {"36 / x / 2", {6}},
        {"7 / 2", {3.5}},
        {"-x % 2", {1}},
        {"7.5 % x", {1.5}},
        {"2 * -x", {-6}},
        {".5e1 + 1.f + 2.", {8}},
        {"SIN(PI / 6)", {0.5}},
        {"x > 2 && x < 3 || x == 3", {1}},
        {"true || true && false", {1}},
        {"true ^^ x >= 3", {0}},
        {"!(x != 3)", {1}},
        {"x < 1 ? 10 : x < 4 ? 20 : 30", {20}},
        {"x > 0 ? 1 : 1 / (x - 3)", {1}},
        {"'a' == \"a\" && 'a' != 'A'", {1}},
        {"v * x - 1", {2, 5, 5}},
        {"v.zyx", {2, 2, 1}},
        {"v.rrgg", {1, 1, 2, 2}},
        {"v[0] + (v * 2)[x - 2]", {5}},
        {"vec4(v.xy, x, true)", {1, 2, 3, 1}},
        {"vec2(v)", {1, 2}},
        {"vec3(x)", {3, 3, 3}},
        {"v == vec3(1, 2, 2)", {1}},
        {"length(v)", {3}},
        {"normalize(v) * 9", {3, 6, 6}},
        {"dot(v, v.yzx)", {8}},
        {"distance(v.xy, vec2(4, 6))", {5}},
        {"cross(v, vec3(0, 0, 1))", {2, -1, 0}},
        {"reflect(v, vec3(0, 1, 0))", {1, -2, 2}},
        {"refract(vec2(0.6, -0.8), vec2(0, 1), 4 / x)", {0.8, -0.6}},
        {"refract(vec2(0.8, -0.6), vec2(0, 1), x)", {0, 0}},
        {"mix(v, vec3(5), 0.25)", {2, 2.75, 2.75}},
        {"mix(v, -v, greaterThan(v, vec3(1)))", {1, -2, -2}},
        {"smoothstep(2, 6, x)", {0.15625}},
        {"step(2, v)", {0, 1, 1}},
        {"clamp(v, 1.5, 1.75)", {1.5, 1.75, 1.75}},
        {"degrees(atan(x, -x))", {135}},
        {"pow(2, x) + exp2(x) + log2(8)", {19}},
        {"fract(-x / 4)", {0.25}},
        {"vec4(floor(-2.5), ceil(-2.5), int(-2.5), roundEven(2.5))", {-3, -2, -2, 2}},
        {"sign(v - 2)", {-1, 0, 0}},
        {"isnan(sqrt(-x)) && isinf(1 / (x - 3)) && !isinf(x)", {1}},
        {"any(lessThan(v, v.zzz)) && !all(equal(v, v.zzz))", {1}},
        {"hsv(0, 1, 1)", {1, 0, 0}},
        {"hsv(1 / x, 1, 1)", {0, 1, 0}},
        {"hsv(-1 / x, 1, 0.5)", {0, 0, 0.5}},
        {"hsv(1 / 12, 0.5, 0.8)", {0.8, 0.6, 0.4}}};
    for (const auto& [text, numbers] : cases) {
        const std::string written = text;
        INFO(written);
        CHECK(resultOf(written) == Close{numbers, 1e-12});
    }
}

TEST_CASE("random and noise are fixed for good, spread evenly and smooth") {
    // From the same mixing, written again in Python's whole numbers.
    CHECK(resultOf("vec3(random(x), random(-0.0), random(v.xy))") ==
          Close{{0.25692446938928726, 0.6524484863740322, 0.8146333824912823}, 0});
    const formula::Program both = compiledWithInputs("vec3(random(x), noise(x), noise(x + 0.25))");
    std::array<int, 10> tenths{};
    for (int seed = 0; seed < 10'000; ++seed)
        ++tenths.at(
            static_cast<std::size_t>(formula::evaluate(both, [&](std::size_t) { return seed; })[0] * 10));
    for (const int count : tenths)
        CHECK(std::abs(count - 1000) < 120);
    CHECK(resultOf("noise(x + 0.25)") == resultOf("mix(random(x), random(x + 1), 0.15625)"));
    CHECK(resultOf("noise(vec2(x, 0.5))") == resultOf("(random(vec2(x, 0)) + random(vec2(x, 1))) / 2"));
}

TEST_CASE("a formula reads only the components that it uses, and works out constants once") {
    const formula::Program program = compiledWithInputs("(v * x).y * (2 + sin(0))");
    CHECK(program.inputs == std::vector<std::size_t>{2, 0});
    CHECK(program.code.size() == 2);
}

TEST_CASE("a mistake in a formula has its place and a remedy") {
    const std::vector<std::pair<std::string, const char*>> cases{
        {"1 + y", "4: no such name"},
        {"x + sni(x)", "4: there is no function \"sni\"; did you mean \"sin\"?"},
        {"lerp(x, x, x)", "\"mix\""},
        {"v + v.xy", "2: \"+\" cannot take (vec3, vec2)"},
        {"x * (x > 1)", "with float()"},
        {"x ? 1 : 2", "2: \"?:\" cannot take (float, float, float)"},
        {"x > 1 ? v : 2", "(bool, vec3, float)"},
        {"mix(x, x)", "give it (T, T, T)"},
        {"vec3(1, 2)", "or 3 in all"},
        {"vec2(1, 2, 3)", "or 2 in all"},
        {"v.w", "2: a vec3 has no part \"w\""},
        {"x ^ 2", "2: \"^\" cannot stand here; write a power as pow"},
        {"x ** 2", "pow(x, y)"},
        {"2 x", "2: \"x\" cannot stand here; put an operator"},
        {"1,5", "decimal points"},
        {"(x + 1", "6: a \")\" is missing"},
        {"x +", "3: the formula ends"},
        {"", "0: the formula ends"},
        {"'a", "closing quote"},
        {std::string(65, '(') + 'x' + std::string(65, ')'), "limit of 64"},
        {std::string(3000, '-') + 'x', "limit of 64"},
        {std::string(4001, '1'), "limit of 4000 bytes"}};
    for (const auto& test : cases)
        CHECK_MESSAGE(contains(mistakeIn(test.first), test.second), mistakeIn(test.first));
    std::string noises = "x";
    for (int i = 0; i < 100; ++i)
        noises += "+noise(v.xyzz)";
    CHECK(contains(mistakeIn(noises), "limit of 4096 steps"));
}

TEST_CASE("fields are found in a text, and numbers are written as Python writes them") {
    const formula::FieldText text = formula::splitFields("{{a}} {x > 1 ? 2 : 3:.1f}, {row['}:']}!");
    REQUIRE(text.fields.size() == 2);
    CHECK(text.fields[0].before == "{a} ");
    CHECK(text.fields[0].formula == "x > 1 ? 2 : 3");
    CHECK(text.fields[0].format.precision == 1);
    CHECK(text.fields[1].formula == "row['}:']");
    CHECK(text.rest == "!");
    CHECK_THROWS_AS(formula::splitFields("{x"), formula::Mistake);
    CHECK_THROWS_AS(formula::splitFields("{x:.2q}"), formula::Mistake);

    CHECK(spelledAs(".2f", {3.14159}) == "3.14");
    CHECK(spelledAs(",.1f", {-1234567.89}) == "-1,234,567.9");
    CHECK(spelledAs("04d", {-7}) == "-007");
    CHECK(spelledAs("+6.1f", {2}) == "  +2.0");
    CHECK(spelledAs(".1%", {0.256}) == "25.6%");
    CHECK(spelledAs(".2e", {12345}) == "1.23e+04");
    CHECK(spelledAs(".0f", {-0.2}) == "0"); // Python keeps the sign.
    CHECK(spelledAs("", {8336817, 0.1 + 0.2}) == "8336817, 0.3");
}

} // namespace diorama::test
