#include "formula/builder.hpp"

#include "formula/mistake.hpp"

#include <fmt/format.h>

namespace diorama::formula {
namespace {

std::size_t indexOf(Node node) {
    return static_cast<std::size_t>(node);
}

} // namespace

Node Builder::add(const Entry& entry) {
    if (entries_.size() == limits::formulaSteps)
        throw Mistake(fmt::format("this formula takes more than the limit of {} steps", limits::formulaSteps),
                      "move a part of it into a parameter", 0, Code::limit);
    entries_.push_back(entry);
    return static_cast<Node>(entries_.size() - 1);
}

Node Builder::constant(double number) {
    return add({Origin::constant, number});
}

Node Builder::input(std::size_t number) {
    return add({Origin::input, 0, number});
}

std::optional<double> Builder::valueOf(Node node) const {
    const Entry& entry = entries_[indexOf(node)];
    return entry.origin == Origin::constant ? std::optional(entry.number) : std::nullopt;
}

Node Builder::emit(Op op, Node a, Node b, Node c) {
    const std::optional<double> first = valueOf(a);
    const std::optional<double> second = valueOf(b);
    const std::optional<double> third = valueOf(c);
    if (first && second && third)
        return constant(perform(op, *first, *second, *third));
    return add({.origin = Origin::instruction, .op = op, .operands = {a, b, c}});
}

Value Builder::map(Op op, const Value& a, const Value& b, const Value& c) {
    Value result{{Type::Kind::number, std::max({a.type.width, b.type.width, c.type.width})}};
    for (std::size_t i = 0; i < result.type.width; ++i)
        result.nodes[i] = emit(op, a[i], b[i], c[i]);
    return result;
}

Value Builder::fold(Op op, const Value& value) {
    Node result = value[0];
    for (std::size_t i = 1; i < value.type.width; ++i)
        result = emit(op, result, value[i]);
    return {{value.type.kind}, {result}};
}

Program Builder::finish(const Value& result) const {
    std::vector<bool> isNeeded(entries_.size());
    for (std::size_t i = 0; i < result.type.width; ++i)
        isNeeded[indexOf(result[i])] = true;
    for (std::size_t i = entries_.size(); i-- > 0;)
        if (isNeeded[i] && entries_[i].origin == Origin::instruction)
            for (const Node operand : entries_[i].operands)
                isNeeded[indexOf(operand)] = true;

    Program program{.type = result.type};
    std::vector<Register> registers(entries_.size());
    Register next = 0;
    for (const Origin origin : {Origin::input, Origin::constant, Origin::instruction})
        for (std::size_t i = 0; i < entries_.size(); ++i) {
            const Entry& entry = entries_[i];
            if (!isNeeded[i] || entry.origin != origin)
                continue;
            registers[i] = next++;
            const auto& [a, b, c] = entry.operands;
            if (origin == Origin::input)
                program.inputs.push_back(entry.input);
            else if (origin == Origin::constant)
                program.constants.push_back(entry.number);
            else
                program.code.push_back(
                    {entry.op, {registers[indexOf(a)], registers[indexOf(b)], registers[indexOf(c)]}});
        }
    for (std::size_t i = 0; i < program.result.size(); ++i)
        program.result[i] = registers[indexOf(result[i < result.type.width ? i : 0])];
    return program;
}

} // namespace diorama::formula
