#include "import/arithmetic.hpp"

#include "base/text.hpp"
#include "shader/shader_text.hpp"

#include <cmath>
#include <limits>

namespace diorama {
namespace {

/// Whatever is wrong comes out as NaN.
constexpr double wrong = std::numeric_limits<double>::quiet_NaN();

class Arithmetic {
public:
    Arithmetic(std::string_view text, const std::map<std::string, double>& variables)
        : text_{.tokens = tokenize(text, nullptr)}, variables_(variables) {}

    double whole() {
        const double value = sum();
        return at_ == text_.size() ? value : wrong;
    }

private:
    bool take(std::string_view symbol) {
        const bool isNext = text_[at_] == symbol;
        at_ += isNext ? 1 : 0;
        return isNext;
    }

    double sum() {
        double value = product();
        while (isOneOf(text_[at_].text, "+ -"))
            value += text_[at_++] == "+" ? product() : -product();
        return value;
    }

    double product() {
        double value = operand();
        while (isOneOf(text_[at_].text, "* /"))
            value = text_[at_++] == "*" ? value * operand() : value / operand();
        return value;
    }

    double call(const std::string& name) {
        const double a = sum();
        const double b = take(",") ? sum() : wrong;
        const std::map<std::string_view, double> results{{"", a},
                                                         {"floor", std::floor(a)},
                                                         {"ceil", std::ceil(a)},
                                                         {"round", std::round(a)},
                                                         {"abs", std::abs(a)},
                                                         {"sqrt", std::sqrt(a)},
                                                         {"min", std::min(b, a)},
                                                         {"max", std::max(b, a)},
                                                         {"pow", std::pow(a, b)}};
        return take(")") && results.contains(name) && !std::isnan(a) ? results.at(name) : wrong;
    }

    double operand() {
        if (take("-"))
            return -operand();
        if (take("("))
            return call("");
        const bool isVariable = take("$");
        const std::string word = text_[at_++].text;
        if (isVariable)
            return variables_.contains(word) ? variables_.at(word) : wrong;
        return take("(") ? call(lowerCase(word)) : parseNumber(word).value_or(wrong);
    }

    ShaderText text_;
    const std::map<std::string, double>& variables_;
    std::size_t at_ = 0;
};

} // namespace

std::optional<double> evaluateArithmetic(std::string_view text,
                                         const std::map<std::string, double>& variables) {
    constexpr std::size_t longest = 500; // It bounds the recursion.
    const double value =
        text.size() > longest || contains(text, "/*") ? wrong : Arithmetic(text, variables).whole();
    return std::isfinite(value) ? std::optional(value) : std::nullopt;
}

} // namespace diorama
