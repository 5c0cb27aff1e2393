#include "shader/spirv_module.hpp"

#include "base/text.hpp"

#include <spirv-tools/libspirv.hpp>

#include <algorithm>
#include <bit>
#include <utility>

namespace diorama {
namespace {

constexpr std::size_t headerWords = 5;

/// From this version on, an entry point lists every global variable that it uses.
constexpr std::uint32_t listsAllGlobals = 0x00010400;

bool derivesPointer(spv::Op op) {
    return op == spv::OpAccessChain || op == spv::OpInBoundsAccessChain || op == spv::OpCopyObject;
}

/// Where an entry point's list of variables starts: after its name, whose last word ends in a zero byte.
std::ptrdiff_t interfaceStart(const std::vector<std::uint32_t>& entryPoint) {
    return std::find_if(entryPoint.begin() + 2, entryPoint.end(),
                        [](std::uint32_t word) { return word >> 24 == 0; }) -
           entryPoint.begin() + 1;
}

} // namespace

std::optional<std::string> validateSpirv(const Spirv& words, bool forVulkan) {
    std::string complaint;
    spvtools::SpirvTools tools(forVulkan ? SPV_ENV_VULKAN_1_3 : SPV_ENV_UNIVERSAL_1_6);
    tools.SetMessageConsumer(
        [&](spv_message_level_t, const char*, const spv_position_t&, const char* message) {
            if (complaint.empty())
                complaint = message;
        });
    spvtools::ValidatorOptions options;
    options.SetUniformBufferStandardLayout(true); // For blocks that were push constants.
    if (tools.Validate(words.data(), words.size(), options))
        return std::nullopt;
    return complaint.substr(0, complaint.find('\n'));
}

SpirvModule::SpirvModule(const Spirv& words) : header_(words.begin(), words.begin() + headerWords) {
    for (auto at = words.begin() + headerWords; at != words.end(); at += *at >> 16)
        code_.push_back({static_cast<spv::Op>(*at & 0xFFFF), {at + 1, at + (*at >> 16)}});
}

Spirv SpirvModule::words() const {
    Spirv words = header_;
    for (const Instruction& instruction : code_) {
        words.push_back(static_cast<std::uint32_t>(instruction.operands.size() + 1) << 16 | instruction.op);
        words.insert(words.end(), instruction.operands.begin(), instruction.operands.end());
    }
    return words;
}

SpirvModule::Position SpirvModule::find(spv::Op op, std::size_t operand, std::uint32_t value) {
    return std::ranges::find_if(
        code_, [&](const Instruction& i) { return i.op == op && i.operands[operand] == value; });
}

SpirvModule::Position SpirvModule::firstFunction() {
    return std::ranges::find(code_, spv::OpFunction, &Instruction::op);
}

SpirvId SpirvModule::pointee(SpirvId variable) {
    return find(spv::OpTypePointer, 0, find(spv::OpVariable, 1, variable)->operands[0])->operands[2];
}

std::set<SpirvId> SpirvModule::usedVariables() const {
    std::set<SpirvId> used;
    for (const auto& [op, operands] : code_) {
        if (op == spv::OpLoad || op == spv::OpImageTexelPointer || op == spv::OpArrayLength ||
            derivesPointer(op))
            used.insert(operands[2]);
        else if (op == spv::OpStore || op == spv::OpCopyMemory)
            used.insert(operands.begin(), operands.begin() + 2);
        else if (op == spv::OpFunctionCall || op == spv::OpExtInst)
            used.insert(operands.begin() + (op == spv::OpExtInst ? 4 : 3), operands.end());
    }
    return used;
}

bool SpirvModule::has(spv::Op op) const {
    return std::ranges::find(code_, op, &Instruction::op) != code_.end();
}

std::map<SpirvId, Traffic> SpirvModule::traffic() const {
    // What each pointer, loaded image and parameter is made from.
    std::multimap<SpirvId, SpirvId> origins;
    std::map<SpirvId, std::vector<SpirvId>> parameters;
    std::set<SpirvId> imageTypes;
    SpirvId function = 0;
    for (const auto& [op, operands] : code_) {
        if (op == spv::OpTypeImage)
            imageTypes.insert(operands[0]);
        else if (op == spv::OpFunction)
            function = operands[1];
        else if (op == spv::OpFunctionParameter)
            parameters[function].push_back(operands[1]);
    }
    std::vector<std::pair<SpirvId, Traffic>> touches;
    for (const auto& [op, operands] : code_) {
        if (derivesPointer(op) || op == spv::OpImageTexelPointer ||
            (op == spv::OpLoad && imageTypes.contains(operands[0])))
            origins.emplace(operands[1], operands[2]);
        else if (op == spv::OpLoad || op == spv::OpImageRead || op == spv::OpAtomicLoad)
            touches.emplace_back(operands[2], Traffic{true, false});
        else if (op == spv::OpStore || op == spv::OpImageWrite || op == spv::OpAtomicStore ||
                 op == spv::OpCopyMemory)
            touches.emplace_back(operands[0], Traffic{false, true});
        else if ((op >= spv::OpAtomicExchange && op <= spv::OpAtomicXor) || op == spv::OpAtomicFAddEXT)
            touches.emplace_back(operands[2], Traffic{true, true});
        if (op == spv::OpCopyMemory)
            touches.emplace_back(operands[1], Traffic{true, false});
        for (std::size_t i = 3; op == spv::OpFunctionCall && i < operands.size(); ++i)
            origins.emplace(parameters[operands[2]].at(i - 3), operands[i]);
    }
    std::map<SpirvId, Traffic> result;
    while (!touches.empty()) {
        const auto [id, touch] = touches.back();
        touches.pop_back();
        Traffic& known = result[id];
        if ((known.reads || !touch.reads) && (known.writes || !touch.writes))
            continue;
        known = {known.reads || touch.reads, known.writes || touch.writes};
        for (auto [origin, end] = origins.equal_range(id); origin != end; ++origin)
            touches.emplace_back(origin->second, touch);
    }
    return result;
}

std::vector<SpirvId> SpirvModule::variablesIn(spv::StorageClass storage) const {
    std::vector<SpirvId> variables;
    for (const auto& [op, operands] : code_)
        if (op == spv::OpVariable && operands[2] == storage)
            variables.push_back(operands[1]);
    return variables;
}

void SpirvModule::appendScalars(SpirvId constant, const Definitions& definitions,
                                std::vector<double>& scalars) {
    const auto found = definitions.find(constant);
    if (found == definitions.end()) // It hangs on a specialization constant.
        return;
    const auto& [op, operands] = *found->second;
    if (op == spv::OpConstantComposite) {
        for (const SpirvId part : std::span(operands).subspan(2))
            appendScalars(part, definitions, scalars);
    } else if (op != spv::OpConstant) {
        scalars.push_back(op == spv::OpConstantTrue ? 1 : 0);
    } else if (const Instruction& type = *definitions.at(operands[0]); type.op == spv::OpTypeInt) {
        const bool isSigned = type.operands[2] != 0;
        scalars.push_back(isSigned ? static_cast<double>(static_cast<std::int32_t>(operands[2]))
                                   : operands[2]);
    } else {
        scalars.push_back(type.operands[1] == 64
                              ? std::bit_cast<double>(std::uint64_t{operands[3]} << 32 | operands[2])
                              : asWritten(std::bit_cast<float>(operands[2])));
    }
}

std::vector<Initializer> SpirvModule::startingValues(std::string_view prefix) const {
    std::map<SpirvId, std::string_view> names;
    Definitions definitions;
    std::vector<Initializer> values;
    const auto take = [&](SpirvId variable, SpirvId constant) {
        if (const auto name = names.extract(variable))
            appendScalars(constant, definitions,
                          values.emplace_back(Initializer{std::string(name.mapped())}).numbers);
    };
    for (const Instruction& i : code_) {
        if (i.op == spv::OpName) {
            if (const std::string_view name = reinterpret_cast<const char*>(&i.operands[1]);
                name.starts_with(prefix))
                names.emplace(i.operands[0], name.substr(prefix.size()));
        } else if (i.op == spv::OpTypeInt || i.op == spv::OpTypeFloat) {
            definitions.emplace(i.operands[0], &i);
        } else if (i.op >= spv::OpConstantTrue && i.op <= spv::OpConstantComposite) {
            definitions.emplace(i.operands[1], &i);
        } else if (i.op == spv::OpVariable && i.operands.size() > 3) {
            take(i.operands[1], i.operands[3]);
        } else if (i.op == spv::OpStore) {
            take(i.operands[0], i.operands[1]);
        }
    }
    return values;
}

void SpirvModule::decorate(SpirvId id, spv::Decoration decoration, std::optional<std::uint32_t> value) {
    std::erase_if(code_, [&](const Instruction& i) {
        return i.op == spv::OpDecorate && i.operands[0] == id && i.operands[1] == decoration;
    });
    const auto firstType = std::ranges::find_if(code_, [](const Instruction& i) {
        return i.op >= spv::OpTypeVoid && i.op <= spv::OpTypeForwardPointer;
    });
    const auto added = code_.insert(firstType, {spv::OpDecorate, {id, decoration}});
    if (value)
        added->operands.push_back(*value);
}

void SpirvModule::specialize(SpirvId constant, std::uint32_t bits) {
    for (Instruction& i : code_) {
        if (i.op == spv::OpSpecConstant && i.operands[1] == constant)
            i.operands[2] = bits;
        else if ((i.op == spv::OpSpecConstantTrue || i.op == spv::OpSpecConstantFalse) &&
                 i.operands[1] == constant)
            i.op = bits != 0 ? spv::OpSpecConstantTrue : spv::OpSpecConstantFalse;
    }
}

SpirvId SpirvModule::pointerTwin(SpirvId pointer, spv::StorageClass storage) {
    const auto original = find(spv::OpTypePointer, 0, pointer);
    const SpirvId twin = newId();
    code_.insert(original + 1, {spv::OpTypePointer, {twin, storage, original->operands[2]}});
    return twin;
}

void SpirvModule::changeStorage(SpirvId variable, spv::StorageClass storage) {
    // The storage class is part of the type of every pointer that is derived from the variable.
    std::set<SpirvId> pointers{variable};
    std::map<SpirvId, SpirvId> twins;
    const auto isAffected = [&](const Instruction& i) {
        return (i.op == spv::OpVariable && i.operands[1] == variable) ||
               (derivesPointer(i.op) && pointers.contains(i.operands[2]));
    };
    for (const Instruction& i : code_)
        if (isAffected(i)) {
            pointers.insert(i.operands[1]);
            twins[i.operands[0]] = 0;
        }
    for (auto& [type, twin] : twins)
        twin = pointerTwin(type, storage);
    for (Instruction& i : code_)
        if (isAffected(i))
            i.operands[0] = twins[i.operands[0]];
    find(spv::OpVariable, 1, variable)->operands[2] = storage;
}

void SpirvModule::makePrivate(SpirvId variable) {
    changeStorage(variable, spv::StorageClassPrivate);
    std::erase_if(code_,
                  [&](const Instruction& i) { return i.op == spv::OpDecorate && i.operands[0] == variable; });
    for (auto& [op, operands] : code_)
        if (op == spv::OpEntryPoint && header_[1] < listsAllGlobals)
            operands.erase(std::remove(operands.begin() + interfaceStart(operands), operands.end(), variable),
                           operands.end());
}

void SpirvModule::zeroVariables() {
    std::map<SpirvId, SpirvId> pointees;
    std::map<SpirvId, SpirvId> zeroOfType;
    std::vector<Instruction> globals;
    std::vector<Instruction> functions;
    for (Instruction& i : code_) {
        if (i.op == spv::OpTypePointer)
            pointees[i.operands[0]] = i.operands[2];
        if (i.op == spv::OpVariable && i.operands.size() == 3 &&
            (i.operands[2] == spv::StorageClassPrivate || i.operands[2] == spv::StorageClassFunction)) {
            const auto [zero, isNew] = zeroOfType.try_emplace(pointees[i.operands[0]]);
            if (isNew)
                globals.push_back({spv::OpConstantNull, {zero->first, zero->second = newId()}});
            i.operands.push_back(zero->second);
        }
        (i.op == spv::OpFunction || !functions.empty() ? functions : globals).push_back(std::move(i));
    }
    std::ranges::move(functions, std::back_inserter(globals));
    code_ = std::move(globals);
}

void SpirvModule::makeUniformBlock(SpirvId pushConstants) {
    changeStorage(pushConstants, spv::StorageClassUniform);
}

SpirvId SpirvModule::typeId(spv::Op op, const std::vector<std::uint32_t>& parameters) {
    for (const Instruction& i : code_)
        if (i.op == op && std::ranges::equal(std::span(i.operands).subspan(1), parameters))
            return i.operands[0];
    Instruction type{op, {newId()}};
    type.operands.insert(type.operands.end(), parameters.begin(), parameters.end());
    return code_.insert(firstFunction(), type)->operands[0];
}

SpirvId SpirvModule::addGlobal(spv::Op op, SpirvId type, const std::vector<std::uint32_t>& parameters) {
    Instruction global{op, {type, newId()}};
    global.operands.insert(global.operands.end(), parameters.begin(), parameters.end());
    return code_.insert(firstFunction(), global)->operands[1];
}

void SpirvModule::clampIndex(SpirvId array, std::uint32_t count) {
    const SpirvId uintType = typeId(spv::OpTypeInt, {32, 0});
    const SpirvId boolType = typeId(spv::OpTypeBool, {});
    const SpirvId last = addGlobal(spv::OpConstant, uintType, {count - 1});
    for (auto at = firstFunction(); at != code_.end(); ++at) {
        if (at->op != spv::OpAccessChain || at->operands[2] != array || at->operands.size() < 4 ||
            find(spv::OpConstant, 1, at->operands[3]) != code_.end())
            continue;
        const std::array ids{newId(), newId(), newId()};
        const SpirvId index = std::exchange(at->operands[3], ids[2]);
        at = code_.insert(at, {{spv::OpBitcast, {uintType, ids[0], index}},
                               {spv::OpULessThan, {boolType, ids[1], ids[0], last}},
                               {spv::OpSelect, {uintType, ids[2], ids[1], ids[0], last}}}) +
             3;
    }
}

SpirvId SpirvModule::idCalled(std::string_view name) const {
    for (const auto& [op, operands] : code_)
        if (op == spv::OpName && reinterpret_cast<const char*>(&operands[1]) == name)
            return operands[0];
    return 0;
}

void SpirvModule::addColorOutput(std::uint32_t location, const ColorSource& source) {
    const bool isFloat = source.type.scalar == Scalar::float32;
    const SpirvId scalarType =
        isFloat ? typeId(spv::OpTypeFloat, {32})
                : typeId(spv::OpTypeInt, {32, source.type.scalar == Scalar::int32 ? 1U : 0U});
    const SpirvId colorType = typeId(spv::OpTypeVector, {scalarType, 4});
    const SpirvId zero = addGlobal(spv::OpConstant, scalarType, {0});
    const SpirvId one =
        addGlobal(spv::OpConstant, scalarType, {isFloat ? std::bit_cast<std::uint32_t>(1.0F) : 1});
    const SpirvId output =
        addGlobal(spv::OpVariable, typeId(spv::OpTypePointer, {spv::StorageClassOutput, colorType}),
                  {spv::StorageClassOutput});
    decorate(output, spv::DecorationLocation, location);
    const auto entryPoint = find(spv::OpEntryPoint, 0, spv::ExecutionModelFragment);
    entryPoint->operands.push_back(output);

    const SpirvId sourceType = source.channels > 0 ? pointee(source.variable) : 0;
    const bool isVector = source.type.rows > 1;
    for (auto at = find(spv::OpFunction, 1, entryPoint->operands[1]); at->op != spv::OpFunctionEnd; ++at) {
        if (at->op != spv::OpReturn)
            continue;
        std::vector<Instruction> ending;
        const SpirvId loaded = newId();
        Instruction color{spv::OpCompositeConstruct, {colorType, newId(), zero, zero, zero, one}};
        if (source.channels > 0)
            ending.push_back({spv::OpLoad, {sourceType, loaded, source.variable}});
        for (std::uint32_t channel = 0; channel < source.channels; ++channel) {
            Instruction extract{source.element || isVector ? spv::OpCompositeExtract : spv::OpCopyObject,
                                {scalarType, newId(), loaded}};
            if (source.element)
                extract.operands.push_back(*source.element);
            if (isVector)
                extract.operands.push_back(channel);
            color.operands[2 + channel] = extract.operands[1];
            ending.push_back(extract);
        }
        if (source.fade != 0) {
            const SpirvId share = newId();
            ending.push_back({spv::OpLoad, {scalarType, share, source.fade}});
            ending.push_back({spv::OpFMul, {scalarType, newId(), color.operands[5], share}});
            color.operands[5] = ending.back().operands[1];
        }
        ending.push_back(color);
        ending.push_back({spv::OpStore, {output, color.operands[1]}});
        at = code_.insert(at, ending.begin(), ending.end()) + std::ssize(ending);
    }
}

} // namespace diorama
