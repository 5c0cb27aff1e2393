// What a linked pair of shaders takes from outside. Everything is in descriptor set 0.
#pragma once

#include "shader/compiler.hpp"

#include <array>
#include <tuple>

namespace diorama {

enum class Scalar : std::uint8_t { float32, float64, int32, uint32, boolean };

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

struct UniformBlock {
    std::uint32_t binding = 0;
    std::uint32_t size = 0;
    ShaderStage stage = ShaderStage::vertex;

    auto fields() { return std::tie(binding, size, stage); }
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

    auto fields() {
        return std::tie(name, blockName, type, stage, used, rowMajor, block, offset, matrixStride,
                        initializer);
    }
};

/// One descriptor of an image, a sampler or both. An array is listed by its elements.
struct Sampler {
    enum class Kind : std::uint8_t { combined, image, sampler };
    enum class Shape : std::uint8_t { flat, cube, shadowArray };

    std::string name;
    Kind kind = Kind::combined;
    Shape shape = Shape::flat;
    ShaderStage stage = ShaderStage::fragment;
    bool used = false; ///< If not, it has no descriptor.
    std::uint32_t binding = 0;
    std::uint32_t element = 0;

    auto fields() { return std::tie(name, kind, shape, stage, used, binding, element); }
};

struct VertexInput {
    std::string name;
    ValueType type;
    bool used = false; ///< If not, it has no location.
    std::uint32_t location = 0;
    int declaredLocation = -1;

    auto fields() { return std::tie(name, type, used, location, declaredLocation); }
};

struct SpecializationConstant {
    std::string name;
    double value = 0;

    auto fields() { return std::tie(name, value); }
};

struct LinkedProgram {
    std::array<Spirv, 2> spirv; ///< By ShaderStage.
    std::array<std::string, 2> entryPoints;
    std::vector<UniformBlock> blocks;
    std::vector<Uniform> uniforms;
    std::vector<Sampler> samplers;
    std::vector<VertexInput> inputs;
    std::vector<std::string> constants;
    std::vector<std::uint32_t> capabilities;
    std::uint32_t varyingLocations = 0;
    bool hasLoop = false;

    auto fields() {
        return std::tie(spirv[0], spirv[1], entryPoints[0], entryPoints[1], blocks, uniforms, samplers,
                        inputs, constants, capabilities, varyingLocations, hasLoop);
    }
};

} // namespace diorama
