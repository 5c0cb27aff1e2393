// A compiled formula, as plain data, and running it. Vectors have been taken apart, so each instruction works
// on single numbers.
#pragma once

#include "base/limits.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace diorama::formula {

struct Type {
    /// A boolean is 0 or 1. A text is the number that codeOf() gives it.
    enum class Kind : std::uint8_t { number, boolean, text };

    Kind kind = Kind::number;
    std::uint8_t width = 1;

    /// As GLSL has it: "float", "vec3", "bool".
    std::string name() const;
    bool operator==(const Type&) const = default;
};

// clang-format off
enum class Op : std::uint16_t {
    add, subtract, multiply, divide, mod, min, max, less, lessOrEqual, equal, notEqual, select, mix, smoothstep,
    sin, cos, tan, asin, acos, atan, atan2, sinh, cosh, tanh, asinh, acosh, atanh,
    pow, exp, log, exp2, log2, sqrt, abs, floor, trunc, round, roundEven, ceil, fract,
    hash, hsvChannel
};
// clang-format on

/// The inputs come first, then the constants, and then the result of each instruction.
using Register = std::uint16_t;

struct Instruction {
    Op op = Op::add;
    std::array<Register, 3> operands{};
};

struct Program {
    std::vector<std::size_t> inputs; ///< As Variable numbered them. Only those that the result depends on.
    std::vector<double> constants;
    std::vector<Instruction> code;
    std::array<Register, 4> result{};
    Type type;
    std::vector<std::string> texts; ///< Those that are written in it.
};

/// The first `width` of them count.
using Result = std::array<double, 4>;

double perform(Op op, double a, double b, double c);

/// Equal texts have equal codes, and no two others do in practice.
double codeOf(std::string_view text);

/// `registers` must start with the inputs.
Result run(const Program& program, double* registers);

/// `inputAt(i)` gives the value of program.inputs[i]. Allocates nothing.
Result evaluate(const Program& program, const auto& inputAt) {
    std::array<double, limits::formulaSteps> registers; // Each is written before it is read.
    for (std::size_t i = 0; i < program.inputs.size(); ++i)
        registers[i] = inputAt(i);
    return run(program, registers.data());
}

} // namespace diorama::formula
