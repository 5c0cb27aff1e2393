#include "shader/interface.hpp"

#include "shader/probe/debug_options.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace diorama {
namespace {

bool isTrace(const StorageBlock& block) {
    return block.names.front() == trace::blockName;
}

} // namespace

std::string ValueType::name() const {
    constexpr std::array scalars{"float", "double", "int", "uint", "bool"};
    constexpr std::array prefixes{"", "d", "i", "u", "b"};
    const auto index = static_cast<std::size_t>(scalar);
    if (!isMatrix())
        return rows == 1 ? scalars[index] : fmt::format("{}vec{}", prefixes[index], rows);
    return fmt::format("{}mat{}{}", prefixes[index], columns,
                       rows == columns ? "" : fmt::format("x{}", rows));
}

std::string Sampler::typeName() const {
    return fmt::format("{}{}{}{}",
                       type.scalar == Scalar::int32    ? "i"
                       : type.scalar == Scalar::uint32 ? "u"
                                                       : "",
                       kind == Kind::storage ? "image"
                       : kind == Kind::image ? "texture"
                                             : "sampler",
                       std::array{"2D", "Cube", "1D", "3D", "2DArray"}[static_cast<std::size_t>(type.shape)],
                       type.compares ? "Shadow" : "");
}

bool LinkedProgram::writesStorage(ShaderStage end) const {
    const auto writes = [&](const auto& resource) { return resource.traffic.writes && resource.stage < end; };
    return std::ranges::any_of(buffers, writes) || std::ranges::any_of(samplers, writes);
}

bool LinkedProgram::writesOwnStorage() const {
    return std::ranges::any_of(
               buffers, [](const StorageBlock& block) { return block.traffic.writes && !isTrace(block); }) ||
           std::ranges::any_of(samplers, [](const Sampler& sampler) { return sampler.traffic.writes; });
}

bool LinkedProgram::canRecordApart() const {
    return has(ShaderStage::fragment) && std::ranges::any_of(buffers, isTrace) && !writesOwnStorage();
}

} // namespace diorama
