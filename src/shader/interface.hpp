// What a linked program takes from outside. Everything is in descriptor set 0.
#pragma once

#include "assets/mesh.hpp"
#include "shader/compiler.hpp"

#include <array>
#include <tuple>

namespace diorama {

struct ValueType {
    Scalar scalar = Scalar::float32;
    std::uint8_t rows = 1;
    std::uint8_t columns = 1;

    std::size_t count() const { return std::size_t{rows} * columns; }
    bool isMatrix() const { return columns > 1; }
    bool operator==(const ValueType&) const = default;

    /// As GLSL spells it.
    std::string name() const;
};

/// An array of blocks is listed by its elements.
struct UniformBlock {
    std::uint32_t binding = 0;
    std::uint32_t element = 0;
    std::uint32_t size = 0;
    ShaderStage stage = ShaderStage::vertex;
};

/// One scalar, vector or matrix. Arrays and structs are listed by their leaves, as "lights[0].color".
struct Uniform {
    std::string name;
    std::string blockName; ///< The block's instance name, if it has one.
    ValueType type;
    ShaderStage stage = ShaderStage::vertex;
    bool used = false; ///< If not, it has no place in any block.
    bool rowMajor = false;
    std::uint32_t block = 0;
    std::uint32_t offset = 0;
    std::uint32_t matrixStride = 0;
    std::vector<double> initializer;
};

/// What a shader does with a storage buffer or a storage image. An atomic does both.
struct Traffic {
    bool reads = false;
    bool writes = false;
};

/// Where a storage block's numbers lie: first those before its last array, and then that array's elements.
struct BufferLayout {
    std::vector<Uniform> head;
    std::vector<Uniform> element; ///< The first, with "[]" in its names. Empty if the block ends in no array.
    std::uint32_t headBytes = 0;
    std::uint32_t stride = 0;
    std::uint32_t fixedCount = 0; ///< 0 if the array has no length of its own.
};

struct StorageBlock {
    std::vector<std::string>
        names; ///< The block's, its instance's and its only member's, as far as it has them.
    BufferLayout layout;
    Traffic traffic;
    ShaderStage stage = ShaderStage::compute;
    std::uint32_t binding = 0;
    std::uint32_t element = 0;
};

/// One descriptor of an image, a sampler or both. An array is listed by its elements.
struct Sampler {
    enum class Kind : std::uint8_t { combined, image, sampler, storage };
    enum class Shape : std::uint8_t { flat, cube, line, volume, array };

    struct Type {
        Shape shape = Shape::flat;
        Scalar scalar = Scalar::float32;
        bool compares = false;

        auto operator<=>(const Type&) const = default;
    };

    std::string name;
    Kind kind = Kind::combined;
    Type type;
    ShaderStage stage = ShaderStage::fragment;
    bool used = false; ///< If not, it has no descriptor.
    std::uint32_t binding = 0;
    std::uint32_t element = 0;
    Traffic traffic;                   ///< These two are for a storage image.
    std::optional<ImageFormat> format; ///< If it declares one.

    /// As GLSL spells it.
    std::string typeName() const;
};

/// One of a fragment shader's. Their places in the list are their locations, and a gap has no name.
struct FragmentOutput {
    std::string name;
    Scalar scalar = Scalar::float32;
};

struct VertexInput {
    std::string name;
    ValueType type;
    bool used = false; ///< If not, it has no location.
    std::uint32_t location = 0;
    int declaredLocation = -1;
};

struct SpecializationConstant {
    std::string name;
    double value = 0;
};

struct LinkedProgram {
    PerStage<Spirv> spirv; ///< Empty for a stage that it does not have.
    PerStage<std::string> entryPoints;
    std::vector<UniformBlock> blocks;
    std::vector<Uniform> uniforms;
    std::vector<Sampler> samplers;
    std::vector<StorageBlock> buffers; ///< Only those that are used.
    std::vector<VertexInput> inputs;
    std::vector<FragmentOutput> outputs;
    std::vector<std::string> constants;
    std::vector<std::uint32_t> capabilities;
    std::uint32_t varyingLocations = 0;
    std::optional<Primitive> geometryInput;
    std::uint32_t geometryVertices = 0;
    glm::uvec3 groupSize{1};
    std::uint64_t sharedBytes = 0;
    bool hasLoop = false;
    bool discards = false;

    bool has(ShaderStage stage) const { return !spirv[stage].empty(); }

    /// Whether a stage before `end` writes to a storage buffer or image.
    bool writesStorage(ShaderStage end = ShaderStage::compute) const;
    /// Whether any stage writes to one other than the probe's trace.
    bool writesOwnStorage() const;
    /// Whether it is instrumented for the probe, and a pixel can be drawn twice with no harm.
    bool canRecordApart() const;
};

} // namespace diorama
