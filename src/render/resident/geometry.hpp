// A mesh on the device: its attributes one after another in one buffer, then its indices.
#pragma once

#include "assets/mesh.hpp"
#include "gpu/uploader.hpp"

namespace diorama {

struct Stream {
    vk::Format format;
    vk::DeviceSize stride;
    glm::vec4 fallback; ///< What a shader reads where the mesh lacks the attribute.
};

const Stream& streamOf(Attribute attribute);

/// The attributes that deforming rewrites; for the others, nothing.
gpu::Uploader::Bytes bytesOf(const Vertices& vertices, Attribute attribute);

struct Geometry {
    gpu::Buffer buffer;
    std::array<std::optional<vk::DeviceSize>, attributeCount> offsets;
    vk::DeviceSize indexOffset = 0;
    std::uint32_t indexCount = 0;
};

Geometry uploadMesh(gpu::Uploader& uploader, const Mesh& mesh);

/// What vertex inputs read when no mesh feeds them.
class ConstantInputs {
public:
    explicit ConstantInputs(gpu::Uploader& uploader);

    vk::Buffer buffer() const { return buffer_.handle(); }

    static vk::DeviceSize offsetOf(Attribute attribute) {
        return static_cast<std::size_t>(attribute) * sizeof(glm::vec4);
    }
    static constexpr vk::DeviceSize zeroOffset = attributeCount * sizeof(glm::vec4);
    static constexpr vk::DeviceSize identityOffset = zeroOffset + sizeof(glm::vec4);

private:
    gpu::Buffer buffer_;
};

} // namespace diorama
