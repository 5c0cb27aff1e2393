// The integer expressions of #if and #elif.
#include "base/limits.hpp"
#include "base/text.hpp"
#include "shader/macros.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace diorama {
namespace {

constexpr std::array<std::string_view, 10> operatorsByPrecedence{
    "||", "&&", "|", "^", "&", "== !=", "< > <= >=", "<< >>", "+ -", "* / %"};

/// Operands are 32 bits wide, as in GLSL, so nothing here overflows 64.
std::int64_t applyOperator(std::string_view op, std::int64_t a, std::int64_t b) {
    const std::array<std::pair<std::string_view, std::int64_t>, 18> results{{{"||", a != 0 || b != 0},
                                                                             {"&&", a != 0 && b != 0},
                                                                             {"|", a | b},
                                                                             {"^", a ^ b},
                                                                             {"&", a & b},
                                                                             {"==", a == b},
                                                                             {"!=", a != b},
                                                                             {"<", a < b},
                                                                             {">", a > b},
                                                                             {"<=", a <= b},
                                                                             {">=", a >= b},
                                                                             {"<<", a << (b & 31)},
                                                                             {">>", a >> (b & 31)},
                                                                             {"+", a + b},
                                                                             {"-", a - b},
                                                                             {"*", a * b},
                                                                             {"/", b == 0 ? 0 : a / b},
                                                                             {"%", b == 0 ? 0 : a % b}}};
    return std::ranges::find(results, op, [](const auto& result) { return result.first; })->second;
}

class ConditionParser {
public:
    ConditionParser(const Token& directive, Tokens tokens)
        : directive_(directive), tokens_(std::move(tokens)) {}

    bool run() {
        const std::int32_t value = binary(0, 0);
        if (at_ < tokens_.size())
            fail();
        return value != 0;
    }

private:
    [[noreturn]] void fail() const {
        failAt(
            directive_,
            fmt::format("#{} needs a whole-number expression, not \"{}\"", directive_.text, spell(tokens_)),
            "compare whole numbers, or test a name with defined(NAME)");
    }

    std::int32_t binary(std::size_t level, std::size_t depth) {
        if (level == operatorsByPrecedence.size())
            return unary(depth);
        std::int32_t value = binary(level + 1, depth);
        while (at_ < tokens_.size() && isOneOf(tokens_[at_].text, operatorsByPrecedence[level])) {
            const std::string& op = tokens_[at_++].text;
            value = static_cast<std::int32_t>(applyOperator(op, value, binary(level + 1, depth)));
        }
        return value;
    }

    std::int32_t unary(std::size_t depth) {
        if (at_ == tokens_.size() || depth > limits::nesting)
            fail();
        const Token& token = tokens_[at_++];
        if (token.isWord())
            return token == "true" ? 1 : 0;
        if (token == "(") {
            const std::int32_t value = binary(0, depth + 1);
            if (at_ == tokens_.size() || tokens_[at_++] != ")")
                fail();
            return value;
        }
        if (isOneOf(token.text, "! ~ - +")) {
            const std::int64_t value = unary(depth + 1);
            return static_cast<std::int32_t>(token == "!"   ? std::int64_t{value == 0}
                                             : token == "~" ? ~value
                                                            : applyOperator(token.text, 0, value));
        }
        char* end = nullptr;
        const long long value = std::strtoll(token.text.c_str(), &end, 0);
        if (token.kind != Token::Kind::number || (*end != 0 && lowerCase(*end) != 'u'))
            fail();
        return static_cast<std::int32_t>(value);
    }

    const Token& directive_;
    Tokens tokens_;
    std::size_t at_ = 0;
};

} // namespace

bool evaluateCondition(const Token& directive, std::span<const Token> line, Macros& macros) {
    Tokens tokens;
    for (std::size_t at = 0; at < line.size(); ++at) {
        tokens.push_back(line[at]);
        const bool bracketed = at + 3 < line.size() && line[at + 1] == "(" && line[at + 3] == ")";
        if (line[at] != "defined" || at + 1 == line.size())
            continue;
        tokens.back().text.assign(1, macros.isDefined(line[at + (bracketed ? 2 : 1)].text) ? '1' : '0');
        tokens.back().kind = Token::Kind::number;
        at += bracketed ? 3 : 1;
    }
    return ConditionParser(directive, macros.expand(std::move(tokens))).run();
}

} // namespace diorama
