#include "formula/functions.hpp"

#include "base/text.hpp"
#include "formula/mistake.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <limits>
#include <numbers>

namespace diorama::formula {
namespace {

using Values = std::span<const Value>;
using Kind = Type::Kind;

Value as(Kind kind, Value value) {
    return {{kind, value.type.width}, value.nodes};
}

template <Op Operation>
Value each(Builder& b, Values v) {
    return b.map(Operation, v[0], v[v.size() > 1 ? 1 : 0], v[v.size() > 2 ? 2 : 0]);
}

template <Op Operation, bool Swaps = false>
Value compared(Builder& b, Values v) {
    return as(Kind::boolean, b.map(Operation, v[Swaps ? 1 : 0], v[Swaps ? 0 : 1]));
}

/// Whole vectors are equal or not. Two cells are compared as numbers if they hold numbers.
template <Op Operation, Op Joined>
Value equality(Builder& b, Values v) {
    return b.fold(Joined, compared<Operation>(b, v));
}

Value times(Builder& b, const Value& value, double factor) {
    return b.map(Op::multiply, value, b.scalar(factor));
}

Value dotOf(Builder& b, const Value& one, const Value& other) {
    return b.fold(Op::add, b.map(Op::multiply, one, other));
}

Value lengthOf(Builder& b, const Value& vector) {
    return b.map(Op::sqrt, dotOf(b, vector, vector));
}

Value opposite(Builder& b, Values v) {
    return as(Kind::boolean, b.map(Op::equal, v[0], b.scalar(0)));
}

Value chosen(Builder& b, const Value& condition, const Value& ifTrue, const Value& ifFalse) {
    return as(ifTrue.type.kind, b.map(Op::select, ifFalse, ifTrue, condition));
}

Value crossOf(Builder& b, Values v) {
    const auto turned = [](const Value& vector, std::size_t by) {
        return Value{vector.type, {vector[by % 3], vector[(by + 1) % 3], vector[(by + 2) % 3]}};
    };
    const Value forward = b.map(Op::multiply, turned(v[0], 1), turned(v[1], 2));
    return b.map(Op::subtract, forward, b.map(Op::multiply, turned(v[0], 2), turned(v[1], 1)));
}

Value refracted(Builder& b, Values v) {
    const Value cosine = dotOf(b, v[1], v[0]);
    const Value sineSquared = b.map(Op::subtract, b.scalar(1), b.map(Op::multiply, cosine, cosine));
    const Value k =
        b.map(Op::subtract, b.scalar(1), b.map(Op::multiply, b.map(Op::multiply, v[2], v[2]), sineSquared));
    const Value along = b.map(Op::add, b.map(Op::multiply, v[2], cosine), b.map(Op::sqrt, k));
    const Value ray = b.map(Op::subtract, b.map(Op::multiply, v[2], v[0]), b.map(Op::multiply, along, v[1]));
    return chosen(b, b.map(Op::less, k, b.scalar(0)), b.scalar(0), ray);
}

Value randomOf(Builder& b, Values v) {
    Node hash = b.constant(0);
    for (std::size_t i = 0; i < v[0].type.width; ++i)
        hash = b.emit(Op::hash, hash, v[0][i]);
    return {{}, {hash}};
}

/// random() at each corner of the cell, blended with smoothstep along one axis after another.
Value noiseOf(Builder& b, Values v) {
    const Value low = b.map(Op::floor, v[0]);
    const Value high = b.map(Op::add, low, b.scalar(1));
    const Value blend = b.map(Op::smoothstep, b.scalar(0), b.scalar(1), b.map(Op::fract, v[0]));
    const auto along = [&](const auto& self, std::size_t axis, Node hash) -> Node {
        if (axis == v[0].type.width)
            return hash;
        const Node first = self(self, axis + 1, b.emit(Op::hash, hash, low[axis]));
        return b.emit(Op::mix, first, self(self, axis + 1, b.emit(Op::hash, hash, high[axis])), blend[axis]);
    };
    return {{}, {along(along, 0, b.constant(0))}};
}

Value hsvOf(Builder& b, Values v) {
    const Value turns{{Kind::number, 3}, {b.constant(0), b.constant(2.0 / 3), b.constant(1.0 / 3)}};
    return b.map(Op::hsvChannel, b.map(Op::add, v[0], turns), v[1], v[2]);
}

struct Function {
    std::string_view name;
    /// A letter for each parameter. Those with the same capital must be of one width.
    ///   f, b, t: a float, a bool, a text      3: a vec3
    ///   F, B: a float or a bool, or a vector of them      V: as F, but a float also goes with a vector
    std::string_view parameters;
    Value (*make)(Builder&, Values);
};

// clang-format off
constexpr std::array functions = std::to_array<Function>({
    {"+", "VV", each<Op::add>}, {"-", "VV", each<Op::subtract>}, {"*", "VV", each<Op::multiply>},
    {"/", "VV", each<Op::divide>}, {"%", "VV", each<Op::mod>},
    {"+", "F", [](Builder& /*b*/, Values v) { return as(Kind::number, v[0]); }},
    {"-", "F", [](Builder& b, Values v) { return times(b, v[0], -1); }},
    {"<", "ff", compared<Op::less>}, {"<=", "ff", compared<Op::lessOrEqual>},
    {">", "ff", compared<Op::less, true>}, {">=", "ff", compared<Op::lessOrEqual, true>},
    {"==", "FF", equality<Op::equal, Op::min>}, {"!=", "FF", equality<Op::notEqual, Op::max>},
    {"==", "BB", equality<Op::equal, Op::min>}, {"!=", "BB", equality<Op::notEqual, Op::max>},
    {"==", "tt", compared<Op::equal>}, {"!=", "tt", compared<Op::notEqual>},
    {"&&", "bb", compared<Op::min>}, {"||", "bb", compared<Op::max>}, {"^^", "bb", compared<Op::notEqual>},
    {"!", "b", opposite}, {"not", "B", opposite},
    {"?:", "bFF", [](Builder& b, Values v) { return chosen(b, v[0], v[1], v[2]); }},
    {"?:", "bBB", [](Builder& b, Values v) { return chosen(b, v[0], v[1], v[2]); }},
    {"?:", "btt", [](Builder& b, Values v) { return chosen(b, v[0], v[1], v[2]); }},

    {"radians", "F", [](Builder& b, Values v) { return times(b, v[0], std::numbers::pi / 180); }},
    {"degrees", "F", [](Builder& b, Values v) { return times(b, v[0], 180 / std::numbers::pi); }},
    {"sin", "F", each<Op::sin>}, {"cos", "F", each<Op::cos>}, {"tan", "F", each<Op::tan>},
    {"asin", "F", each<Op::asin>}, {"acos", "F", each<Op::acos>}, {"atan", "F", each<Op::atan>},
    {"atan", "FF", each<Op::atan2>},
    {"sinh", "F", each<Op::sinh>}, {"cosh", "F", each<Op::cosh>}, {"tanh", "F", each<Op::tanh>},
    {"asinh", "F", each<Op::asinh>}, {"acosh", "F", each<Op::acosh>}, {"atanh", "F", each<Op::atanh>},
    {"pow", "VV", each<Op::pow>}, {"exp", "F", each<Op::exp>}, {"log", "F", each<Op::log>},
    {"exp2", "F", each<Op::exp2>}, {"log2", "F", each<Op::log2>}, {"sqrt", "F", each<Op::sqrt>},
    {"inversesqrt", "F", [](Builder& b, Values v) { return b.map(Op::divide, b.scalar(1), b.map(Op::sqrt, v[0])); }},
    {"ldexp", "VV", [](Builder& b, Values v) { return b.map(Op::multiply, v[0], b.map(Op::exp2, v[1])); }},

    {"abs", "F", each<Op::abs>}, {"floor", "F", each<Op::floor>}, {"ceil", "F", each<Op::ceil>},
    {"trunc", "F", each<Op::trunc>}, {"round", "F", each<Op::round>}, {"roundEven", "F", each<Op::roundEven>},
    {"fract", "F", each<Op::fract>}, {"mod", "VV", each<Op::mod>},
    {"min", "VV", each<Op::min>}, {"max", "VV", each<Op::max>},
    {"mix", "VVV", each<Op::mix>}, {"mix", "FFB", each<Op::select>}, {"smoothstep", "VVV", each<Op::smoothstep>},
    {"sign", "F", [](Builder& b, Values v) {
         const Value zero = b.scalar(0);
         return b.map(Op::subtract, b.map(Op::less, zero, v[0]), b.map(Op::less, v[0], zero)); }},
    {"clamp", "VVV", [](Builder& b, Values v) { return b.map(Op::min, b.map(Op::max, v[0], v[1]), v[2]); }},
    {"step", "VV", each<Op::lessOrEqual>},
    {"fma", "VVV", [](Builder& b, Values v) { return b.map(Op::add, b.map(Op::multiply, v[0], v[1]), v[2]); }},
    {"isnan", "F", [](Builder& b, Values v) { return as(Kind::boolean, b.map(Op::notEqual, v[0], v[0])); }},
    {"isinf", "F", [](Builder& b, Values v) {
         return as(Kind::boolean, b.map(Op::equal, b.map(Op::abs, v[0]), b.scalar(std::numeric_limits<double>::infinity()))); }},

    {"length", "F", [](Builder& b, Values v) { return lengthOf(b, v[0]); }},
    {"distance", "FF", [](Builder& b, Values v) { return lengthOf(b, b.map(Op::subtract, v[0], v[1])); }},
    {"dot", "FF", [](Builder& b, Values v) { return dotOf(b, v[0], v[1]); }},
    {"cross", "33", crossOf},
    {"normalize", "F", [](Builder& b, Values v) { return b.map(Op::divide, v[0], lengthOf(b, v[0])); }},
    {"faceforward", "FFF", [](Builder& b, Values v) {
         return chosen(b, b.map(Op::less, dotOf(b, v[2], v[1]), b.scalar(0)), v[0], times(b, v[0], -1)); }},
    {"reflect", "FF", [](Builder& b, Values v) {
         return b.map(Op::subtract, v[0], b.map(Op::multiply, times(b, dotOf(b, v[1], v[0]), 2), v[1])); }},
    {"refract", "FFf", refracted},

    {"lessThan", "FF", compared<Op::less>}, {"lessThanEqual", "FF", compared<Op::lessOrEqual>},
    {"greaterThan", "FF", compared<Op::less, true>}, {"greaterThanEqual", "FF", compared<Op::lessOrEqual, true>},
    {"equal", "FF", compared<Op::equal>}, {"notEqual", "FF", compared<Op::notEqual>},
    {"any", "B", [](Builder& b, Values v) { return b.fold(Op::max, v[0]); }},
    {"all", "B", [](Builder& b, Values v) { return b.fold(Op::min, v[0]); }},

    {"float", "f", [](Builder& /*b*/, Values v) { return as(Kind::number, v[0]); }},
    {"float", "b", [](Builder& /*b*/, Values v) { return as(Kind::number, v[0]); }},
    {"int", "f", each<Op::trunc>}, {"int", "b", each<Op::trunc>},
    {"bool", "f", [](Builder& b, Values v) { return as(Kind::boolean, b.map(Op::notEqual, v[0], b.scalar(0))); }},
    {"bool", "b", [](Builder& /*b*/, Values v) { return v[0]; }},

    {"random", "F", randomOf}, {"noise", "F", noiseOf}, {"hsv", "fff", hsvOf},
});
// clang-format on

/// The arguments as the function takes them, or nothing if they do not fit.
std::optional<std::vector<Value>> fitted(const Function& function, Values arguments) {
    if (arguments.size() != function.parameters.size())
        return std::nullopt;
    std::vector<Value> fit(arguments.begin(), arguments.end());
    std::size_t sharedWidth = 0;
    for (std::size_t i = 0; i < fit.size(); ++i) {
        const char letter = function.parameters[i];
        if (const std::optional<Node> text = fit[i].asText; letter == 't' && text)
            fit[i] = {{Kind::text}, {*text}};
        const auto [kind, width] = fit[i].type;
        const Kind wanted = letter == 't'              ? Kind::text
                            : lowerCase(letter) == 'b' ? Kind::boolean
                                                       : Kind::number;
        const bool shares = letter == 'F' || letter == 'B' || (letter == 'V' && width > 1);
        if (shares && sharedWidth == 0)
            sharedWidth = width;
        if (kind != wanted || width != (shares ? sharedWidth : letter == '3' ? 3 : 1))
            return std::nullopt;
    }
    return fit;
}

Mistake misfit(std::string_view name, Values arguments, std::string remedy) {
    std::vector<std::string> types;
    for (const Value& argument : arguments) {
        types.push_back(argument.type.name());
        if (argument.type.kind == Kind::text && !argument.hint.empty())
            remedy = argument.hint;
    }
    return {fmt::format("\"{}\" cannot take ({})", name, fmt::join(types, ", ")), std::move(remedy)};
}

std::string usageOf(const Function& function, Values arguments) {
    const auto isBoolean = [](const Value& value) { return value.type.kind == Kind::boolean; };
    if (!contains(lowerCase(function.parameters), "b") && std::ranges::any_of(arguments, isBoolean))
        return "turn a bool into 0 or 1 with float()";
    std::vector<std::string_view> types;
    for (const char letter : function.parameters)
        types.push_back(lowerCase(letter) == 'b' ? "bool"
                        : letter == 'f'          ? "float"
                        : letter == '3'          ? "vec3"
                                                 : "T");
    return fmt::format("give it ({}){}", fmt::join(types, ", "),
                       std::ranges::count(types, "T") > 0 ? ", where T is one of float, vec2, vec3 and vec4"
                                                          : "");
}

/// As in GLSL, one number fills the vector, and the last argument may have more than is needed.
Value construct(std::string_view name, Values arguments) {
    Value vector{{Kind::number, static_cast<std::uint8_t>(name.back() - '0')}};
    const bool fills = arguments.size() == 1 && arguments[0].type.width == 1;
    std::size_t count = 0;
    bool fits = true;
    for (const Value& argument : arguments) {
        fits = fits && count < vector.type.width && argument.type.kind != Kind::text;
        for (std::size_t i = 0; count < vector.type.width && (fills || i < argument.type.width); ++i)
            vector.nodes[count++] = argument[i];
    }
    if (!fits || count < vector.type.width)
        throw misfit(name, arguments, fmt::format("give it one number, or {} in all", vector.type.width));
    return vector;
}

} // namespace

Value call(Builder& builder, std::string_view name, std::span<const Value> arguments) {
    constexpr std::string_view constructors = "vec2 vec3 vec4";
    if (isOneOf(lowerCase(name), constructors))
        return construct(name, arguments);
    const Function* nearest = nullptr;
    for (const Function& function : functions) {
        if (!equalIgnoringCase(function.name, name))
            continue;
        if (const std::optional<std::vector<Value>> fit = fitted(function, arguments))
            return function.make(builder, *fit);
        if (!nearest || (nearest->parameters.size() != arguments.size() &&
                         function.parameters.size() == arguments.size()))
            nearest = &function;
    }
    if (nearest)
        throw misfit(name, arguments, usageOf(*nearest, arguments));

    // What other languages call some of them.
    for (const auto& [ours, theirs] :
         {std::pair("mix", "lerp"), std::pair("atan", "atan2"), std::pair("fract", "frac")})
        if (name == theirs)
            throw Mistake(fmt::format("there is no function \"{}\"", name),
                          fmt::format("did you mean \"{}\"?", ours), 0, Code::unknownName);
    std::vector<std::string> names{"vec2", "vec3", "vec4"};
    for (const Function& function : functions)
        if (isWordCharacter(function.name[0]) && names.back() != function.name)
            names.emplace_back(function.name);
    throw Mistake(fmt::format("there is no function \"{}\"", name), suggestName(name, names), 0,
                  Code::unknownName);
}

} // namespace diorama::formula
