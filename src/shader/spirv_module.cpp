#include "shader/spirv_module.hpp"

#include "base/text.hpp"

#include <spirv-tools/libspirv.hpp>

#include <algorithm>
#include <bit>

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

void SpirvModule::decorate(SpirvId id, spv::Decoration decoration, std::uint32_t value) {
    std::erase_if(code_, [&](const Instruction& i) {
        return i.op == spv::OpDecorate && i.operands[0] == id && i.operands[1] == decoration;
    });
    const auto firstType = std::ranges::find_if(code_, [](const Instruction& i) {
        return i.op >= spv::OpTypeVoid && i.op <= spv::OpTypeForwardPointer;
    });
    code_.insert(firstType, {spv::OpDecorate, {id, decoration, value}});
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

void SpirvModule::addColorOutput(SpirvId source, bool isArray, std::uint32_t sourceWidth,
                                 std::uint32_t channels) {
    const SpirvId floatType = typeId(spv::OpTypeFloat, {32});
    const SpirvId colorType = typeId(spv::OpTypeVector, {floatType, 4});
    const SpirvId zero = addGlobal(spv::OpConstant, floatType, {0});
    const SpirvId one = addGlobal(spv::OpConstant, floatType, {std::bit_cast<std::uint32_t>(1.0F)});
    const SpirvId output =
        addGlobal(spv::OpVariable, typeId(spv::OpTypePointer, {spv::StorageClassOutput, colorType}),
                  {spv::StorageClassOutput});
    decorate(output, spv::DecorationLocation, 0);
    const auto entryPoint = find(spv::OpEntryPoint, 0, spv::ExecutionModelFragment);
    entryPoint->operands.push_back(output);

    const SpirvId sourceType = channels > 0 ? pointee(source) : 0;
    for (auto at = find(spv::OpFunction, 1, entryPoint->operands[1]); at->op != spv::OpFunctionEnd; ++at) {
        if (at->op != spv::OpReturn)
            continue;
        std::vector<Instruction> ending;
        const SpirvId loaded = newId();
        Instruction color{spv::OpCompositeConstruct, {colorType, newId(), zero, zero, zero, one}};
        if (channels > 0)
            ending.push_back({spv::OpLoad, {sourceType, loaded, source}});
        for (std::uint32_t channel = 0; channel < channels; ++channel) {
            Instruction extract{isArray || sourceWidth > 1 ? spv::OpCompositeExtract : spv::OpCopyObject,
                                {floatType, newId(), loaded}};
            if (isArray)
                extract.operands.push_back(0);
            if (sourceWidth > 1)
                extract.operands.push_back(channel);
            color.operands[2 + channel] = extract.operands[1];
            ending.push_back(extract);
        }
        ending.push_back(color);
        ending.push_back({spv::OpStore, {output, color.operands[1]}});
        at = code_.insert(at, ending.begin(), ending.end()) + std::ssize(ending);
    }
}

} // namespace diorama
