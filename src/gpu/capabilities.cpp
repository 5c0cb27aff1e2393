#include "gpu/capabilities.hpp"

#include <fmt/format.h>
#include <spirv_cross/spirv.hpp>

namespace diorama::gpu {

std::optional<std::string> featureLackingFor(std::uint32_t capability, const Features& features) {
    const auto need = [](auto has, const char* name) {
        return has ? std::nullopt : std::optional<std::string>(name);
    };
    // SPIR-V and Vulkan list the kinds of subgroup operation in the same order.
    if (capability >= spv::CapabilityGroupNonUniform && capability <= spv::CapabilityGroupNonUniformQuad)
        return need(features.subgroupOperations &
                        vk::SubgroupFeatureFlags(1U << (capability - spv::CapabilityGroupNonUniform)),
                    "these subgroup operations");
    switch (capability) {
    case spv::CapabilityMatrix:
    case spv::CapabilityShader:
    case spv::CapabilityImageQuery:
    case spv::CapabilityDerivativeControl:
    case spv::CapabilitySampled1D:
    case spv::CapabilityStorageImageExtendedFormats:
    case spv::CapabilityDemoteToHelperInvocation: return std::nullopt;
    case spv::CapabilityDrawParameters: return need(features.shaderDrawParameters, "shaderDrawParameters");
    case spv::CapabilityFloat64: return need(features.shaderFloat64, "shaderFloat64");
    case spv::CapabilityInt64: return need(features.shaderInt64, "shaderInt64");
    case spv::CapabilityInt16: return need(features.shaderInt16, "shaderInt16");
    case spv::CapabilityGeometry: return need(features.geometryShader, "geometryShader");
    case spv::CapabilityTessellation: return need(features.tessellationShader, "tessellationShader");
    case spv::CapabilityGeometryPointSize:
    case spv::CapabilityTessellationPointSize:
        return need(features.shaderTessellationAndGeometryPointSize,
                    "shaderTessellationAndGeometryPointSize");
    case spv::CapabilityClipDistance: return need(features.shaderClipDistance, "shaderClipDistance");
    case spv::CapabilityCullDistance: return need(features.shaderCullDistance, "shaderCullDistance");
    case spv::CapabilityImageGatherExtended:
        return need(features.shaderImageGatherExtended, "shaderImageGatherExtended");
    case spv::CapabilitySampleRateShading:
    case spv::CapabilityInterpolationFunction: return need(features.sampleRateShading, "sampleRateShading");
    case spv::CapabilityStorageImageReadWithoutFormat:
        return need(features.shaderStorageImageReadWithoutFormat, "shaderStorageImageReadWithoutFormat");
    case spv::CapabilityStorageImageWriteWithoutFormat:
        return need(features.shaderStorageImageWriteWithoutFormat, "shaderStorageImageWriteWithoutFormat");
    default: return fmt::format("SPIR-V capability {}", capability);
    }
}

} // namespace diorama::gpu
