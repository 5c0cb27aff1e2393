#include "render/resident/geometry.hpp"

namespace diorama {
namespace {

using Bytes = gpu::Uploader::Bytes;

template <class T>
Bytes bytesOf(const std::vector<T>& values) {
    return std::as_bytes(std::span(values));
}

gpu::Buffer uploadConstants(gpu::Uploader& uploader) {
    std::vector<glm::vec4> values;
    for (std::size_t i = 0; i < attributeCount; ++i)
        values.push_back(streamOf(static_cast<Attribute>(i)).fallback);
    values.insert(values.end(), {glm::vec4(0), {1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}});
    return uploader.buffer(std::array{bytesOf(values)}, vk::BufferUsageFlagBits::eVertexBuffer);
}

} // namespace

const Stream& streamOf(Attribute attribute) {
    using enum vk::Format;
    static const std::array<Stream, attributeCount> streams{{{eR32G32B32Sfloat, 12, {0, 0, 0, 1}},
                                                             {eR32G32B32Sfloat, 12, {0, 0, 1, 0}},
                                                             {eR32G32Sfloat, 8, {0, 0, 0, 1}},
                                                             {eR32G32Sfloat, 8, {0, 0, 0, 1}},
                                                             {eR32G32B32A32Sfloat, 16, {1, 1, 1, 1}},
                                                             {eR32G32B32A32Sfloat, 16, {1, 0, 0, 1}},
                                                             {eR32G32B32Sfloat, 12, {0, 1, 0, 0}}}};
    return streams[static_cast<std::size_t>(attribute)];
}

Bytes bytesOf(const Vertices& vertices, Attribute attribute) {
    switch (attribute) {
    case Attribute::position: return bytesOf(vertices.positions);
    case Attribute::normal: return bytesOf(vertices.normals);
    case Attribute::tangent: return bytesOf(vertices.tangents);
    case Attribute::bitangent: return bytesOf(vertices.bitangents);
    default: return {};
    }
}

Geometry uploadMesh(gpu::Uploader& uploader, const Mesh& mesh) {
    const std::array<Bytes, attributeCount + 1> parts{bytesOf(mesh.vertices.positions),
                                                      bytesOf(mesh.vertices.normals),
                                                      bytesOf(mesh.uvs),
                                                      bytesOf(mesh.uvs1),
                                                      bytesOf(mesh.colors),
                                                      bytesOf(mesh.vertices.tangents),
                                                      bytesOf(mesh.vertices.bitangents),
                                                      bytesOf(mesh.indices)};
    Geometry geometry{uploader.buffer(parts, vk::BufferUsageFlagBits::eVertexBuffer |
                                                 vk::BufferUsageFlagBits::eIndexBuffer)};
    for (std::size_t i = 0; i < attributeCount; ++i) {
        if (!parts[i].empty())
            geometry.offsets[i] = geometry.indexOffset;
        geometry.indexOffset += parts[i].size();
    }
    geometry.indexCount = static_cast<std::uint32_t>(mesh.indices.size());
    return geometry;
}

ConstantInputs::ConstantInputs(gpu::Uploader& uploader) : buffer_(uploadConstants(uploader)) {}

} // namespace diorama
