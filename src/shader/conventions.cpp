#include "shader/conventions.hpp"

#include "base/files.hpp"
#include "base/text.hpp"
#include "shader/live_code.hpp"

#include <algorithm>

namespace diorama {
namespace {

/// What a value has been worked out from.
enum ValueOrigin : std::uint8_t { fromLight = 1, fromPi = 2, fromAngle = 4, fromLightDistance = 8 };

bool says(std::string_view name, std::initializer_list<std::string_view> parts) {
    const std::string word = lowerCase(name);
    return std::ranges::any_of(parts, [&](std::string_view part) { return contains(word, part); });
}

std::optional<double> numberOf(const Token& token) {
    if (token.kind != Token::Kind::number)
        return std::nullopt;
    return parseNumber(std::string_view(token.text).substr(0, token.text.find_first_of("fFlL")));
}

bool isNear(const std::optional<double>& number, double low, double high) {
    return number && *number >= low && *number <= high;
}

class ConventionFinder {
public:
    explicit ConventionFinder(std::span<const ShaderText* const> stages) : code_(stages) {}

    Conventions run() {
        for (const Snippet& statement : code_.statements())
            for (std::size_t at = statement.begin; at < statement.end; ++at) {
                if (statement[at].kind == Token::Kind::symbol)
                    readOperator(statement, at);
                else if (statement[at + 1] == "(")
                    readCall(statement, at);
                if (isNear(numberOf(statement[at]), 0.318, 0.319))
                    note(found_.dividesByPi, statement[at]);
                if (code_.valuesOf(statement, at) && says(statement[at].text, {"atten", "falloff"}) &&
                    (originOf(statement.part({at, at + 1})) & fromLightDistance) != 0)
                    note(found_.fadesWithDistance, statement[at]);
            }
        return std::move(found_);
    }

private:
    /// Chains of variables are followed no further than this, which also ends a cycle.
    static constexpr int deepest = 16;

    static void note(std::optional<Location>& finding, const Token& token) {
        if (!finding || (isEmbedded(finding->file->path()) && !token.isOurs()))
            finding = token.location();
    }

    static Snippet operandAt(const Snippet& snippet, std::size_t at) {
        return snippet.part({at, endOfOperand(*snippet.text, at)});
    }

    void readOperator(const Snippet& statement, std::size_t at) {
        const Token& token = statement[at];
        if (token == "/" || token == "/=") {
            const Snippet divisor =
                token == "/" ? operandAt(statement, at + 1) : statement.part({at + 1, statement.end});
            const bool dividesAngle = std::ranges::any_of(
                std::span(statement.text->tokens).subspan(statement.begin, at - statement.begin),
                [](const Token& each) { return isOneOf(each.text, "atan acos asin"); });
            if ((originOf(divisor) & fromPi) != 0 && !dividesAngle)
                note(found_.dividesByPi, token);
            if (isSquaredDistance(divisor, 0))
                note(found_.dividesByDistanceSquared, token);
            else if (termsOf(unwrapped(divisor)).size() > 1 && (originOf(divisor) & fromLightDistance) != 0)
                note(found_.fadesWithDistance, token);
        }
        // reflect() wants a ray that arrives, so a minus there says nothing of what other uses expect.
        if (token == "-" && isOneOf(statement[at - 1].text, "( , = * return") &&
            !(statement[at - 1] == "(" && statement[at - 2] == "reflect"))
            for (std::size_t part = at + 1, end = endOfOperand(*statement.text, part); part < end; ++part)
                found_.negated.try_emplace(statement[part].text, token.location());
        if (isOneOf(token.text, "< > <= >= - /"))
            weighAgainstAngle(statement, at);
    }

    void readCall(const Snippet& statement, std::size_t at) {
        const Token& name = statement[at];
        const bool isBuiltIn = isOneOf(name.text, "pow radians cos smoothstep step");
        if (!isBuiltIn && says(name.text, {"srgb", "gamma"}) && code_.valuesOf(statement, at))
            note(found_.appliesGamma, name);
        const std::vector<Snippet> arguments =
            isBuiltIn ? argumentsOf(statement, at) : std::vector<Snippet>();
        if (arguments.empty())
            return;
        if (name == "pow" && isGamma(arguments.back()))
            note(found_.appliesGamma, name);
        if (name == "radians")
            noteNames(arguments[0], name, found_.inDegrees);
        if (name == "cos")
            noteNames(arguments[0], name, found_.inRadians);
        if (name.text.ends_with("step") && (originOf(arguments.back()) & fromAngle) != 0)
            for (const Snippet& edge : std::span(arguments).first(arguments.size() - 1))
                noteNames(edge, name, found_.inRadians);
    }

    void weighAgainstAngle(const Snippet& statement, std::size_t at) {
        // Back to the start of the operand on the left.
        std::size_t start = at;
        for (int depth = 0; start > statement.begin; --start) {
            const Token& before = statement[start - 1];
            depth += isOneOf(before.text, ") ]") ? 1 : isOneOf(before.text, "( [") ? -1 : 0;
            if (depth < 0 ||
                (depth == 0 && before.kind == Token::Kind::symbol && !isOneOf(before.text, ". ( [")))
                break;
        }
        const Snippet left = statement.part({start, at});
        const Snippet right = operandAt(statement, at + 1);
        const bool leftIsAngle = (originOf(left) & fromAngle) != 0;
        if (leftIsAngle != ((originOf(right) & fromAngle) != 0))
            noteNames(leftIsAngle ? right : left, statement[at], found_.inRadians);
    }

    /// Every name that the value has been worked out from, short of a conversion to another unit.
    void noteNames(const Snippet& value, const Token& cause, Conventions::ByName& names, int depth = 0) {
        for (std::size_t at = value.begin; at < value.end && depth < deepest; ++at) {
            if (isOneOf(value[at].text, "radians cos acos"))
                at = endOfOperand(*value.text, at) - 1;
            else if (const LiveCode::Values* earlier =
                         value[at].isWord() && names.try_emplace(value[at].text, cause.location()).second
                             ? code_.valuesOf(value, at)
                             : nullptr)
                for (const Snippet& each : *earlier)
                    noteNames(each, cause, names, depth + 1);
        }
    }

    unsigned originOf(const Snippet& value, int depth = 0) {
        unsigned origin = 0;
        for (std::size_t at = value.begin; at < value.end; ++at) {
            const Token& token = value[at];
            if (token.isWord() && says(token.text, {"light", "lamp", "sun"}))
                origin |= fromLight;
            if (isNear(numberOf(token), 3.14, 3.142))
                origin |= fromPi;
            if (token == "acos")
                origin |= fromAngle;
            if (measuresToLight(value, at, depth))
                origin |= fromLightDistance;
            if (const LiveCode::Values* earlier = depth < deepest ? code_.valuesOf(value, at) : nullptr) {
                const auto [known, isNew] = origins_.try_emplace(earlier, 0);
                for (std::size_t i = 0; isNew && i < earlier->size(); ++i)
                    known->second |= originOf((*earlier)[i], depth + 1);
                origin |= known->second;
            }
        }
        return origin;
    }

    /// length(), distance(), or dot() of a vector with itself.
    bool measuresToLight(const Snippet& value, std::size_t at, int depth) {
        if (!value[at].isWord() || !isOneOf(value[at].text, "length distance dot") || depth >= deepest)
            return false;
        const std::vector<Snippet> arguments = argumentsOf(value, at);
        if (arguments.empty() || (value[at] == "dot" && spell(*value.text, arguments.front()) !=
                                                            spell(*value.text, arguments.back())))
            return false;
        return ((originOf(arguments.front(), depth + 1) | originOf(arguments.back(), depth + 1)) &
                fromLight) != 0;
    }

    /// Without brackets or a constructor around it, and for a name that has one value, that value.
    Snippet unwrapped(Snippet value) const {
        for (int depth = 0; depth < deepest && value.begin < value.end; ++depth) {
            const std::size_t open = value.begin + (isNumericType(value[value.begin].text) ? 1 : 0);
            const LiveCode::Values* earlier = code_.valuesOf(value, value.begin);
            if (value[open] == "(" && closingBracket(*value.text, open) + 1 == value.end)
                value =
                    value.part({open + 1, findOutsideBrackets(*value.text, {open + 1, value.end - 1}, ",")});
            else if (earlier && earlier->size() == 1 && endOfOperand(*value.text, value.begin) == value.end &&
                     value[value.begin + 1] != ".")
                value = earlier->front();
            else
                break;
        }
        return value;
    }

    static std::vector<Snippet> partsOf(const Snippet& value, std::string_view separators) {
        std::vector<Snippet> parts;
        for (const Span span : splitAt(*value.text, value, separators))
            parts.push_back(value.part(span));
        return parts;
    }

    static std::vector<Snippet> termsOf(const Snippet& sum) { return partsOf(sum, "+"); }

    /// A number, or one divided by another. A uniform called gamma is fed 2.2.
    std::optional<double> constantOf(const Snippet& written, int depth = 0) const {
        const Snippet value = unwrapped(written);
        if (const std::vector<Snippet> parts = partsOf(value, "/"); parts.size() == 2 && depth < 2) {
            const std::optional<double> above = constantOf(parts[0], depth + 1);
            const std::optional<double> below = constantOf(parts[1], depth + 1);
            return above && below ? std::optional(*above / *below) : std::nullopt;
        }
        if (value.begin >= value.end || endOfOperand(*value.text, value.begin) != value.end)
            return std::nullopt;
        return says(value[value.end - 1].text, {"gamma"}) ? 2.2 : numberOf(value[value.begin]);
    }

    /// A scalar raised to 2.2 is as likely a curve of some other kind, so that has to be a colour's.
    bool isGamma(const Snippet& exponent) const {
        const std::optional<double> number = constantOf(exponent);
        const auto isOfColors = [&](const Snippet& value) {
            return value[value.begin].text.starts_with("vec") || says(spell(*value.text, value), {"gamma"});
        };
        const LiveCode::Values* earlier = code_.valuesOf(exponent, exponent.begin);
        return isNear(number, 0.41, 0.46) ||
               (isNear(number, 2.19, 2.41) &&
                (isOfColors(exponent) || (earlier && isOfColors(earlier->front()))));
    }

    /// Give or take a factor, and a constant that keeps it from zero.
    bool isSquaredDistance(const Snippet& written, int depth) {
        if (depth > 3 || (originOf(written) & fromLightDistance) == 0)
            return false;
        const Snippet value = unwrapped(written);
        const auto measured = [&](std::vector<Snippet> parts) {
            std::erase_if(parts,
                          [&](const Snippet& part) { return (originOf(part) & fromLightDistance) == 0; });
            return parts;
        };
        if (const std::vector<Snippet> terms = termsOf(value); terms.size() > 1)
            return measured(terms).size() == 1 && isSquaredDistance(measured(terms)[0], depth + 1);
        if (const std::vector<Snippet> factors = partsOf(value, "*"); factors.size() > 1) {
            const std::vector<Snippet> distances = measured(factors);
            const bool isDamped = std::ranges::any_of(
                factors, [&](const Snippet& each) { return isNear(constantOf(each), 0, 0.5); });
            return !isDamped && (distances.size() == 2 ||
                                 (distances.size() == 1 && isSquaredDistance(distances[0], depth + 1)));
        }
        const std::vector<Snippet> arguments = argumentsOf(value, value.begin);
        if (value[value.begin] == "max")
            return std::ranges::any_of(
                arguments, [&](const Snippet& each) { return isSquaredDistance(each, depth + 1); });
        return value[value.begin] == "dot"
                   ? measuresToLight(value, value.begin, 0)
                   : value[value.begin] == "pow" && !arguments.empty() && constantOf(arguments.back()) == 2;
    }

    LiveCode code_;
    std::map<const LiveCode::Values*, unsigned> origins_;
    Conventions found_;
};

} // namespace

Conventions findConventions(std::span<const ShaderText* const> stages) {
    return ConventionFinder(stages).run();
}

} // namespace diorama
