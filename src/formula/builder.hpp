// Collects a formula's instructions. It works out what is constant, and drops what the result does not need.
#pragma once

#include "formula/program.hpp"

#include <optional>

namespace diorama::formula {

/// One number that the formula works with.
enum class Node : std::uint16_t {};

struct Value {
    Type type;
    std::array<Node, 4> nodes{};
    std::optional<Node> asText; ///< For a value that can also be read as a text, as a cell can.
    std::string hint;           ///< The remedy if it is a text where a number is wanted.

    /// A single number stands for every component.
    Node operator[](std::size_t component) const { return nodes[type.width == 1 ? 0 : component]; }
};

/// Its methods throw Mistake once the formula has too many steps.
class Builder {
public:
    Node constant(double number);
    Node input(std::size_t number);
    Node emit(Op op, Node a) { return emit(op, a, a, a); }
    Node emit(Op op, Node a, Node b) { return emit(op, a, b, a); }
    Node emit(Op op, Node a, Node b, Node c);
    std::optional<double> valueOf(Node node) const;

    Value scalar(double number) { return {{}, {constant(number)}}; }

    /// Component by component. The operands must be of one width, or single numbers.
    Value map(Op op, const Value& a) { return map(op, a, a, a); }
    Value map(Op op, const Value& a, const Value& b) { return map(op, a, b, a); }
    Value map(Op op, const Value& a, const Value& b, const Value& c);
    /// The first component with the second, that with the third, and so on.
    Value fold(Op op, const Value& value);

    Program finish(const Value& result) const;

private:
    /// In the order of their registers.
    enum class Origin : std::uint8_t { input, constant, instruction };

    struct Entry {
        Origin origin = Origin::constant;
        double number = 0;
        std::size_t input = 0;
        Op op = Op::add;
        std::array<Node, 3> operands{};
    };

    Node add(const Entry& entry);

    std::vector<Entry> entries_;
};

} // namespace diorama::formula
