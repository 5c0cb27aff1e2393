#include "formula/parser.hpp"

#include "base/text.hpp"
#include "formula/functions.hpp"

#include <fmt/format.h>

#include <charconv>
#include <numbers>

namespace diorama::formula {
namespace {

/// A column may be called by a word of any language.
bool isNameCharacter(char c) {
    return isWordCharacter(c) || (c & 0x80) != 0;
}

/// Empty if the step is no swizzle.
std::vector<std::size_t> componentsOf(std::string_view step) {
    for (const std::string_view letters : {"xyzw", "rgba", "stpq", "0123"}) {
        std::vector<std::size_t> components;
        for (const char letter : step)
            components.push_back(letters.find(lowerCase(letter)));
        if (components.size() <= (isDigit(letters[0]) ? 1 : 4) &&
            std::ranges::count(components, std::string_view::npos) == 0)
            return components;
    }
    return {};
}

Value swizzled(const Value& vector, const NameStep& step) {
    const std::vector<std::size_t> components = componentsOf(step.text);
    if (components.empty() || std::ranges::max(components) >= vector.type.width ||
        vector.type.kind == Type::Kind::text)
        throw Mistake(fmt::format("a {} has no part \"{}\"", vector.type.name(), step.text),
                      vector.type.width == 1
                          ? "remove that part"
                          : fmt::format("use the letters of \"{}\"",
                                        std::string_view("xyzw").substr(0, vector.type.width)),
                      step.at);
    Value result{{vector.type.kind, static_cast<std::uint8_t>(components.size())}};
    std::ranges::transform(components, result.nodes.begin(), [&](std::size_t i) { return vector[i]; });
    return result;
}

/// From the loosest to the tightest. Within a level, an operator comes before any that it starts with.
constexpr std::array<std::string_view, 7> operatorLevels{
    "||", "^^", "&&", "== !=", "<= >= < >", "+ -", "* / %"};

class Parser {
public:
    Parser(std::string_view text, const Names& names) : text_(text), names_(names) {}

    Program whole(bool prefersText) {
        Value value = expression();
        if (next() != '\0' || at_ < text_.size())
            throw unexpected();
        if (const std::optional<Node> text = value.asText; prefersText && text)
            value = {{Type::Kind::text}, {*text}};
        Program program = builder_.finish(value);
        program.texts = std::move(texts_);
        return program;
    }

private:
    /// The next character that is no blank, or 0 at the end.
    char next() {
        at_ = std::min(text_.find_first_not_of(" \t\r\n", at_), text_.size());
        return at_ < text_.size() ? text_[at_] : '\0';
    }

    bool take(std::string_view symbol) {
        next();
        const bool isNext = text_.substr(at_).starts_with(symbol);
        at_ += isNext ? symbol.size() : 0;
        return isNext;
    }

    void expect(std::string_view symbol, std::string_view remedy) {
        if (!take(symbol))
            throw next() == '\0' || symbol == ":"
                ? Mistake(fmt::format("a \"{}\" is missing here", symbol), std::string(remedy), at_)
                : unexpected();
    }

    Mistake unexpected() {
        const char c = next();
        if (at_ == text_.size())
            return {"the formula ends where a value should come", "finish it, as in =sin(time)", at_};
        const std::size_t start = at_;
        const std::string found = isNameCharacter(c) ? word() : std::string(1, c);
        const bool followsOperator = start > 0 && text_[start - 1] == c;
        return {fmt::format("\"{}\" cannot stand here", found),
                c == '^' || (c == '*' && followsOperator) ? "write a power as pow(x, y)"
                : c == ','                       ? "write decimal points, and a vector as vec3(x, y, z)"
                : c == '['                       ? "write a vector as vec3(x, y, z)"
                : c == '='                       ? "compare with =="
                : c == '#'                       ? "write a colour as vec3(r, g, b), or make it a parameter"
                : c == '$'                       ? "write the name without the dollar"
                : isNameCharacter(c) || c == '(' ? "put an operator such as * before it"
                                                 : "remove it, or put a value before it",
                start};
    }

    std::string word() {
        const std::size_t start = at_;
        while (at_ < text_.size() && isNameCharacter(text_[at_]))
            ++at_;
        return std::string(text_.substr(start, at_ - start));
    }

    std::string quoted() {
        const std::size_t start = at_;
        const std::size_t end = text_.find(text_[start], start + 1);
        if (end == std::string_view::npos)
            throw Mistake("this text has no closing quote", "add one", start);
        at_ = end + 1;
        return std::string(text_.substr(start + 1, end - start - 1));
    }

    Value callAt(std::size_t at, std::string_view name, std::span<const Value> arguments) {
        try {
            return call(builder_, name, arguments);
        } catch (Mistake& mistake) {
            mistake.at = at;
            throw;
        }
    }

    /// Every way for a formula to nest comes through here, which bounds the recursion.
    Value deeper(Value (Parser::*parse)()) {
        if (++depth_ > limits::formulaDepth)
            throw Mistake(fmt::format("this formula nests deeper than the limit of {}", limits::formulaDepth),
                          "move a part of it into a parameter", at_, Code::limit);
        Value value = (this->*parse)();
        --depth_;
        return value;
    }

    Value expression() {
        Value condition = binary(0);
        const std::size_t at = at_;
        if (!take("?"))
            return condition;
        const Value ifTrue = deeper(&Parser::expression);
        expect(":", "write a choice as condition ? one : other");
        return callAt(at, "?:", std::array{condition, ifTrue, deeper(&Parser::expression)});
    }

    Value binary(std::size_t level) {
        if (level == operatorLevels.size())
            return unary();
        const std::vector<std::string_view> symbols = split(operatorLevels[level], ' ');
        for (Value left = binary(level + 1);;) {
            const auto symbol =
                std::ranges::find_if(symbols, [&](std::string_view each) { return take(each); });
            if (symbol == symbols.end())
                return left;
            const std::size_t at = at_ - symbol->size();
            left = callAt(at, *symbol, std::array{left, binary(level + 1)});
        }
    }

    Value unary() {
        for (const std::string_view symbol : {"-", "+", "!"})
            if (take(symbol)) {
                const std::size_t at = at_ - 1;
                return callAt(at, symbol, std::array{deeper(&Parser::unary)});
            }
        for (Value value = primary();;) {
            if (const std::optional<NameStep> step = takeStep())
                value = swizzled(value, *step);
            else if (take("["))
                value = indexed(value);
            else
                return value;
        }
    }

    /// An index that is worked out. One that is out of range gives the nearest component.
    Value indexed(const Value& vector) {
        const std::size_t at = at_ - 1;
        const Value index = deeper(&Parser::expression);
        expect("]", "close the bracket");
        if (index.type != Type() || vector.type.width == 1)
            throw Mistake(
                fmt::format("a {} cannot be indexed by a {}", vector.type.name(), index.type.name()),
                "index a vector by a number", at);
        Node result = vector[0];
        for (std::size_t i = 1; i < vector.type.width; ++i)
            result = builder_.emit(
                Op::select, result, vector[i],
                builder_.emit(Op::lessOrEqual, builder_.constant(static_cast<double>(i)), index[0]));
        return {{vector.type.kind}, {result}};
    }

    /// .name, .#3, [3] or ["Two words"].
    std::optional<NameStep> takeStep() {
        if (take(".")) {
            const std::string mark = take("#") ? "#" : "";
            const std::size_t at = at_;
            if (!isNameCharacter(next()))
                throw Mistake("a name is missing after the dot", "add one, or remove the dot", at);
            return NameStep{mark + word(), at};
        }
        const std::size_t start = at_;
        if (take("[") && (next() == '"' || next() == '\'' || isDigit(next()))) {
            const std::size_t at = at_;
            if (NameStep step{isDigit(next()) ? word() : quoted(), at}; take("]"))
                return step;
        }
        at_ = start;
        return std::nullopt;
    }

    Value number() {
        double value = 0;
        const auto [end, error] = std::from_chars(&text_[at_], text_.data() + text_.size(), value);
        if (error != std::errc())
            throw Mistake("this number cannot be read", "write it like 1.5 or 2e-3", at_);
        at_ = static_cast<std::size_t>(end - text_.data());
        if (const std::size_t before = at_; !isOneOf(lowerCase(word()), "f lf u"))
            at_ = before;
        return builder_.scalar(value);
    }

    Value primary() {
        if (take("(")) {
            Value value = deeper(&Parser::expression);
            expect(")", "close the bracket");
            return value;
        }
        if (isDigit(next()) || next() == '.')
            return number();
        if (next() == '"' || next() == '\'')
            return {{Type::Kind::text}, {builder_.constant(codeOf(texts_.emplace_back(quoted())))}};
        if (!isNameCharacter(next()))
            throw unexpected();
        const std::size_t at = at_;
        const std::string name = word();
        if (!take("("))
            return variable({name, at});
        std::vector<Value> arguments;
        if (next() != ')')
            do
                arguments.push_back(deeper(&Parser::expression));
            while (take(","));
        expect(")", "close the bracket");
        return callAt(at, name, arguments);
    }

    Value variable(const NameStep& first) {
        const std::string plain = lowerCase(first.text);
        if (plain == "pi")
            return builder_.scalar(std::numbers::pi);
        if (isOneOf(plain, "true false"))
            return {{Type::Kind::boolean}, {builder_.constant(plain == "true" ? 1 : 0)}};
        std::vector steps{first};
        while (const std::optional<NameStep> step = takeStep())
            steps.push_back(*step);

        const Variable found = names_(steps);
        Value value{found.type, {}, {}, found.hint};
        for (std::size_t i = 0; i < found.type.width; ++i)
            value.nodes[i] =
                found.constant ? builder_.constant(*found.constant) : builder_.input(found.firstInput + i);
        if (found.textInput)
            value.asText = builder_.input(*found.textInput);
        for (const NameStep& step : std::span(steps).subspan(found.steps))
            value = swizzled(value, step);
        return value;
    }

    std::string_view text_;
    const Names& names_;
    std::size_t at_ = 0;
    std::size_t depth_ = 0;
    Builder builder_;
    std::vector<std::string> texts_;
};

} // namespace

bool isSwizzle(std::string_view step) {
    return !componentsOf(step).empty();
}

Program compile(std::string_view text, const Names& names, bool prefersText) {
    if (text.size() > limits::formulaBytes)
        throw Mistake(fmt::format("this formula is longer than the limit of {} bytes", limits::formulaBytes),
                      "move a part of it into a parameter", 0, Code::limit);
    return Parser(text, names).whole(prefersText);
}

bool mentionsAny(std::string_view text, std::string_view words) {
    for (std::size_t start = 0, end = 0; start < text.size(); start = end + 1) {
        for (end = start; end < text.size() && isNameCharacter(text[end]);)
            ++end;
        if ((start == 0 || text[start - 1] != '.') &&
            isOneOf(lowerCase(text.substr(start, end - start)), words))
            return true;
    }
    return false;
}

} // namespace diorama::formula
