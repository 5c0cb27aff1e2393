// The preprocessor beside glslang's, on generated text.
#include "shader/preprocessor.hpp"
#include "support/process.hpp"

#include <random>

namespace diorama::test {
namespace {

/// Macro n takes n % 3 arguments, and uses only earlier ones, so that the result is defined.
class TextMaker {
public:
    explicit TextMaker(unsigned seed) : random_(seed) {}

    std::string whole() {
        std::string text = "#version 450\n";
        for (int macro = 0; macro < macros; ++macro)
            text +=
                fmt::format("#if {}\n{}#elif {}\n{}#else\n{}#endif\n{};\n", condition(3), definition(macro),
                            condition(2), definition(macro), definition(macro), phrase(macro + 1, 0, 3));
        return text;
    }

    /// glslangValidator is not given these, since printing them can crash it.
    std::string continued(std::string text) {
        for (int splices = 0; splices < 12; ++splices)
            if (const std::size_t at = 14 + below(static_cast<int>(text.size()) - 15);
                text[at - 1] != '\\' && text[at] != '\n' && text[at - 1] != '\n')
                text.insert(at, "\\\n");
        return text;
    }

private:
    static constexpr int macros = 9;

    int below(int count) { return static_cast<int>(random_() % count); }

    std::string condition(int depth) {
        constexpr std::array operators{"+", "-", "*", "<", ">=", "==", "!=", "&&", "||", "&", "|", "^"};
        if (depth == 0)
            return below(3) == 0 ? fmt::format("defined(M{})", below(macros)) : std::to_string(below(5));
        const std::string left = condition(depth - 1);
        const char* sign = operators[below(operators.size())];
        const std::string right = condition(below(depth));
        return below(3) == 0 ? fmt::format("!({} {} {})", left, sign, right)
                             : fmt::format("{} {} {}", left, sign, right);
    }

    std::string phrase(int known, int parameters, int depth) {
        const int kind = below(depth == 0 ? 2 : 5);
        if (kind < 2 || known == 0)
            return kind == 0 && parameters > 0 ? fmt::format("p{}", below(parameters))
                                               : fmt::format("w{}", below(9));
        const std::string first = phrase(known, parameters, depth - 1);
        const std::string second = phrase(known, parameters, depth - 1);
        if (kind == 2)
            return fmt::format("({}, {}) /* a, b */ + 1.5e3", first, second);
        const int macro = below(known);
        return macro % 3 == 0   ? fmt::format("M{} * {}", macro, first)
               : macro % 3 == 1 ? fmt::format("M{} ({})", macro, first)
                                : fmt::format("M{}({}, {})", macro, first, second);
    }

    std::string definition(int macro) {
        return fmt::format("#define M{}{} {} // note\n", macro, std::array{"", "(p0)", "(p0, p1)"}[macro % 3],
                           phrase(macro, macro % 3, 2));
    }

    std::mt19937 random_;
};

std::string joined(const Tokens& tokens) {
    std::string text;
    for (const Token& token : tokens)
        text += token.text + ' ';
    return text;
}

} // namespace

TEST_CASE("macros, conditions, comments and continued lines come out as glslangValidator's do") {
    const Sandbox box;
    for (unsigned seed = 0; seed < 20; ++seed) {
        TextMaker maker(seed);
        const std::string plain = maker.whole();
        const std::string text = maker.continued(plain);
        INFO(text);
        box.write("a.frag", plain);
        const Outcome theirs = run(box, {"glslangValidator", "-E", "a.frag"});
        REQUIRE_MESSAGE(theirs.status == 0, theirs.out, theirs.err);
        FileSet files;
        Diagnostics diagnostics;
        CHECK("# version 450 " + joined(preprocess(makeSource("a.frag", text), ShaderStage::fragment, {},
                                                   {{}, files, diagnostics})
                                            .tokens) ==
              joined(tokenize(theirs.out, nullptr)));
    }
}

} // namespace diorama::test
