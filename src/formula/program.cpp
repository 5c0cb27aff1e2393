#include "formula/program.hpp"

#include "base/hash.hpp"

#include <fmt/format.h>

#include <bit>
#include <cmath>

namespace diorama::formula {
namespace {

/// From 0 up to 1. Only whole-number arithmetic, so that every machine agrees.
double hashOfPair(double a, double b) {
    const auto scramble = [](std::uint64_t bits) { // The mixing of SplitMix64.
        bits += 0x9E3779B97F4A7C15;
        bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ bits >> 27) * 0x94D049BB133111EB;
        return bits ^ bits >> 31;
    };
    if (std::isnan(a) || std::isnan(b)) // A NaN's bits differ between processors.
        return a + b;
    const std::uint64_t bits =
        scramble(scramble(std::bit_cast<std::uint64_t>(a + 0.0)) ^ std::bit_cast<std::uint64_t>(b + 0.0));
    return static_cast<double>(bits >> 11) * 0x1p-53;
}

double withinUnit(double number) {
    return std::clamp(number, 0.0, 1.0);
}

/// Inlined into run(), since a call for each instruction would double a formula's time.
[[gnu::always_inline]] inline double resultOf(Op op, double a, double b, double c) {
    // clang-format off
    switch (op) {
    case Op::add: return a + b;
    case Op::subtract: return a - b;
    case Op::multiply: return a * b;
    case Op::divide: return a / b;
    case Op::mod: return a - b * std::floor(a / b);
    case Op::min: return std::isnan(b) ? b : std::min(a, b); // A missing value must not pass unnoticed.
    case Op::max: return std::isnan(b) ? b : std::max(a, b);
    case Op::less: return a < b ? 1 : 0;
    case Op::lessOrEqual: return a <= b ? 1 : 0;
    case Op::equal: return a == b ? 1 : 0;
    case Op::notEqual: return a != b ? 1 : 0;
    case Op::select: return c != 0 ? b : a;
    case Op::mix: return a * (1 - c) + b * c;
    case Op::smoothstep: c = withinUnit((c - a) / (b - a)); return c * c * (3 - 2 * c);
    case Op::sin: return std::sin(a);
    case Op::cos: return std::cos(a);
    case Op::tan: return std::tan(a);
    case Op::asin: return std::asin(a);
    case Op::acos: return std::acos(a);
    case Op::atan: return std::atan(a);
    case Op::atan2: return std::atan2(a, b);
    case Op::sinh: return std::sinh(a);
    case Op::cosh: return std::cosh(a);
    case Op::tanh: return std::tanh(a);
    case Op::asinh: return std::asinh(a);
    case Op::acosh: return std::acosh(a);
    case Op::atanh: return std::atanh(a);
    case Op::pow: return std::pow(a, b);
    case Op::exp: return std::exp(a);
    case Op::log: return std::log(a);
    case Op::exp2: return std::exp2(a);
    case Op::log2: return std::log2(a);
    case Op::sqrt: return std::sqrt(a);
    case Op::abs: return std::abs(a);
    case Op::floor: return std::floor(a);
    case Op::trunc: return std::trunc(a);
    case Op::round: return std::round(a);
    case Op::roundEven: return std::nearbyint(a);
    case Op::ceil: return std::ceil(a);
    case Op::fract: return a - std::floor(a);
    case Op::hash: return hashOfPair(a, b);
    case Op::hsvChannel: return c * (1 - b + b * withinUnit(std::abs((a - std::floor(a)) * 6 - 3) - 1));
    }
    // clang-format on
    return 0;
}

} // namespace

std::string Type::name() const {
    if (width == 1)
        return kind == Kind::number ? "float" : kind == Kind::boolean ? "bool" : "text";
    return fmt::format("{}vec{}", kind == Kind::boolean ? "b" : "", width);
}

double perform(Op op, double a, double b, double c) {
    return resultOf(op, a, b, c);
}

double codeOf(std::string_view text) {
    return static_cast<double>(hashBytes(text).low >> 11);
}

Result run(const Program& program, double* registers) {
    double* next = std::ranges::copy(program.constants, registers + program.inputs.size()).out;
    for (const auto& [op, from] : program.code)
        *next++ = resultOf(op, registers[from[0]], registers[from[1]], registers[from[2]]);
    const auto& [x, y, z, w] = program.result;
    return {registers[x], registers[y], registers[z], registers[w]};
}

} // namespace diorama::formula
