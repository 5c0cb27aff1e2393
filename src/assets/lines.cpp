#include "assets/lines.hpp"

namespace diorama {

void moveLines(const Mesh& mesh, std::span<const Vec3> ends, Vertices& vertices) {
    vertices.positions.clear();
    vertices.normals.clear();
    vertices.tangents.clear();
    vertices.bitangents.clear();
    for (std::size_t end = 0; end < ends.size(); ++end) {
        vertices.positions.insert(vertices.positions.end(), mesh.cornersPerLine / 2, ends[end] - mesh.origin);
        vertices.tangents.insert(vertices.tangents.end(), mesh.cornersPerLine / 2,
                                 glm::vec4(ends[end ^ 1] - mesh.origin, end % 2 == 0 ? 1 : -1));
    }
}

Mesh makeLines(std::span<const Vec3> ends, double width) {
    // Round ends make round joints. A thin line needs few corners for that.
    const auto steps = static_cast<std::uint32_t>(std::clamp(std::ceil(2 * std::sqrt(width)), 2.0, 16.0));
    Box bounds;
    for (const Vec3& end : ends)
        bounds.add(end);
    Mesh mesh{.primitive = Primitive::lines, .cornersPerLine = 2 * (steps + 1), .origin = originFor(bounds)};
    moveLines(mesh, ends, mesh.vertices);
    for (std::size_t end = 0; end < ends.size(); ++end) {
        mesh.indices.push_back(static_cast<std::uint32_t>(mesh.uvs.size()));
        for (std::uint32_t step = 0; step <= steps; ++step)
            mesh.uvs.emplace_back(Vec2(std::sin(pi * step / steps), std::cos(pi * step / steps)) *
                                  (width / 2));
    }
    mesh.bounds = boundsOf(mesh.vertices.positions);
    return mesh;
}

} // namespace diorama
