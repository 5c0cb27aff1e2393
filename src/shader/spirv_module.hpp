// The few edits that linking makes to a SPIR-V module.
#pragma once

#include "shader/interface.hpp"

#include <spirv_cross/spirv.hpp>

#include <functional>
#include <map>
#include <optional>
#include <set>

namespace diorama {

using SpirvId = std::uint32_t;

/// The validator's first complaint, if any. `forVulkan` adds Vulkan's rules to those of SPIR-V itself.
std::optional<std::string> validateSpirv(const Spirv& words, bool forVulkan);

class SpirvModule {
public:
    /// The words must be well formed: from the compiler, or validated.
    explicit SpirvModule(const Spirv& words);

    Spirv words() const;

    /// The variables that any function reads, writes or passes on.
    std::set<SpirvId> usedVariables() const;

    bool has(spv::Op op) const;

    /// For each variable, whether what it holds, or the image that it stands for, is read and is written.
    std::map<SpirvId, Traffic> traffic() const;

    /// The variables in this storage class.
    std::vector<SpirvId> variablesIn(spv::StorageClass storage) const;

    /// 0 if nothing has this name.
    SpirvId idCalled(std::string_view name) const;

    /// The constant that is first stored in each variable whose name has this prefix, which is taken off.
    std::vector<Initializer> startingValues(std::string_view prefix) const;

    /// Replaces any earlier decoration of this kind.
    void decorate(SpirvId id, spv::Decoration decoration, std::optional<std::uint32_t> value = {});

    /// Changes the default of a 32-bit or boolean specialization constant.
    void specialize(SpirvId constant, std::uint32_t bits);

    /// Starts every ordinary variable at zero. Reading one before writing it would otherwise give whatever
    /// the last pixel left there, and a frame would not be the same twice.
    void zeroVariables();

    /// Takes an input or output out of the interface, leaving an ordinary variable.
    void makePrivate(SpirvId variable);

    /// Push constants then need no mechanism of their own, and are not held to 128 bytes.
    void makeUniformBlock(SpirvId pushConstants);

    /// Keeps the index into an array of descriptors below `count`. No device does that for us.
    void clampIndex(SpirvId array, std::uint32_t count);

    struct ColorSource {
        SpirvId variable = 0;
        std::optional<std::uint32_t> element; ///< If it is an array.
        ValueType type;
        std::uint32_t channels = 0;
        SpirvId fade = 0; ///< If not 0, a float variable that alpha is multiplied by.
    };

    /// Adds a colour output. Whenever the shader returns, it is filled from the source's first channels; the
    /// others are 0, and alpha is 1.
    void addColorOutput(std::uint32_t location, const ColorSource& source);

private:
    struct Instruction {
        spv::Op op;
        std::vector<std::uint32_t> operands;
    };
    using Position = std::vector<Instruction>::iterator;

    using Definitions = std::map<SpirvId, const Instruction*>;

    static void appendScalars(SpirvId constant, const Definitions& definitions, std::vector<double>& scalars);
    Position find(spv::Op op, std::size_t operand, std::uint32_t value);
    Position firstFunction();
    SpirvId newId() { return header_[3]++; }
    SpirvId pointee(SpirvId variable);
    SpirvId typeId(spv::Op op, const std::vector<std::uint32_t>& parameters);
    SpirvId addGlobal(spv::Op op, SpirvId type, const std::vector<std::uint32_t>& parameters);
    SpirvId pointerTwin(SpirvId pointer, spv::StorageClass storage);
    void changeStorage(SpirvId variable, spv::StorageClass storage);

    std::vector<std::uint32_t> header_;
    std::vector<Instruction> code_;
};

} // namespace diorama
