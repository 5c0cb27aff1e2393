// Reads one stage's variables out of its SPIR-V, by SPIRV-Cross.
#pragma once

#include "shader/interface.hpp"
#include "shader/spirv_module.hpp"

namespace diorama {

/// An input or output of a stage. Where a stage has one for each vertex, this describes one vertex's.
struct Varying {
    SpirvId id = 0;
    std::string name; ///< For an interface block, the block's name.
    ValueType type;
    std::uint32_t arraySize = 0;
    std::vector<Varying> members; ///< For a block or a struct.
    bool isBlock = false;
    int location = -1;
    std::uint32_t component = 0;
    bool used = false;

    std::uint32_t locationCount() const;
    std::string typeName() const;
};

struct ReflectedBlock {
    SpirvId id = 0;
    bool isPushConstant = false;
    bool used = false;
    std::uint32_t size = 0;
    std::vector<std::vector<Uniform>> elements; ///< One, unless it is an array of blocks.
};

struct ReflectedBuffer {
    SpirvId id = 0;
    bool used = false;
    std::vector<StorageBlock> elements;
};

struct ReflectedSampler {
    SpirvId id = 0;
    std::vector<Sampler> elements;
};

struct ReflectedConstant {
    SpirvId id = 0;
    std::string name;
    Scalar scalar = Scalar::float32;
};

/// Something that a scene cannot feed, found before any file or line is at hand.
struct InterfaceProblem {
    Severity severity = Severity::error;
    Code code = Code::unsupportedShader;
    ShaderStage stage = ShaderStage::vertex;
    std::string name;
    std::string message;
    std::string remedy;
};

struct Reflection {
    std::string entryPoint;
    std::vector<Varying> inputs;
    std::vector<Varying> outputs;
    std::vector<ReflectedBlock> blocks;
    std::vector<ReflectedSampler> samplers;
    std::vector<ReflectedBuffer> buffers;
    std::vector<ReflectedConstant> constants;
    std::vector<std::uint32_t> capabilities;
    bool writesPosition = false;
    bool writesPointSize = false;
    std::optional<Primitive> geometryInput;
    std::uint32_t geometryVertices = 0;
    glm::uvec3 groupSize{1};
    std::uint64_t sharedBytes = 0;
    std::vector<InterfaceProblem> problems;
};

Reflection reflect(const Spirv& spirv, ShaderStage stage);

} // namespace diorama
