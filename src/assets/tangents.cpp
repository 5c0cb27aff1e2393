#include "assets/tangents.hpp"

#include "assets/welding.hpp"

#include <algorithm>

namespace diorama {
namespace {

const std::vector<glm::vec2>& uvsToFollow(const Mesh& mesh) {
    return mesh.tangentsFollowUvs1 ? mesh.uvs1 : mesh.uvs;
}

/// Its direction within the plane of this normal.
Vec3 flattened(const Vec3& vector, const Vec3& normal) {
    return unitOr(vector - normal * glm::dot(normal, vector), Vec3(0));
}

} // namespace

bool canHaveTangents(const Mesh& mesh) {
    return !mesh.vertices.tangents.empty() || (mesh.triangleCount() > 0 && !uvsToFollow(mesh).empty());
}

void generateTangents(Mesh& mesh) {
    if (!mesh.vertices.tangents.empty() || !canHaveTangents(mesh))
        return;
    const Vertices& vertices = mesh.vertices;
    const std::vector<glm::vec2>& uvs = uvsToFollow(mesh);
    const std::size_t count = vertices.positions.size();
    const std::vector<std::uint32_t> twins = firstTwins(count, [&](std::size_t i) {
        return std::array{glm::vec4(vertices.positions[i], uvs[i].x) + 0.0F,
                          glm::vec4(vertices.normals[i], uvs[i].y) + 0.0F};
    });

    std::vector<std::array<glm::vec3, 2>> sums(count, {glm::vec3(0), glm::vec3(0)}); // Plain, and mirrored.
    std::vector<std::optional<bool>> isMirrored(count);
    std::vector<std::uint32_t> twinWhereSplit(count);
    std::vector<std::uint32_t> split;
    for (std::size_t first = 0; first < mesh.indices.size(); first += 3) {
        const std::array corners{mesh.indices[first], mesh.indices[first + 1], mesh.indices[first + 2]};
        const auto edge = [&](int from, int to) {
            return Vec3(vertices.positions[corners[to % 3]] - vertices.positions[corners[from]]);
        };
        const Vec2 step1(uvs[corners[1]] - uvs[corners[0]]);
        const Vec2 step2(uvs[corners[2]] - uvs[corners[0]]);
        const double area = step1.x * step2.y - step2.x * step1.y;
        const Vec3 right = (edge(0, 1) * step2.y - edge(0, 2) * step1.y) * glm::sign(area);
        const Vec3 up =
            (edge(0, 1) * step2.x - edge(0, 2) * step1.x) * glm::sign(area); // V runs down the image.
        for (int k = 0; k < 3 && std::isnormal(area); ++k) {
            const std::uint32_t vertex = corners[k];
            const Vec3 normal(vertices.normals[vertex]);
            const bool mirrors = glm::dot(glm::cross(normal, right), up) < 0;
            const double angle = std::acos(std::clamp(
                glm::dot(flattened(edge(k, k + 1), normal), flattened(edge(k, k + 2), normal)), -1.0, 1.0));
            sums[twins[vertex]][mirrors ? 1 : 0] += flattened(right, normal) * angle;
            if (isMirrored[vertex].value_or(mirrors) == mirrors) {
                isMirrored[vertex] = mirrors;
                continue;
            }
            if (twinWhereSplit[vertex] == 0) {
                twinWhereSplit[vertex] = static_cast<std::uint32_t>(count + split.size());
                split.push_back(vertex);
            }
            mesh.indices[first + k] = twinWhereSplit[vertex];
        }
    }
    copyVertices(mesh, split);
    mesh.vertices.tangents.reserve(count + split.size());
    for (std::size_t i = 0; i < count + split.size(); ++i) {
        const std::size_t vertex = i < count ? i : split[i - count];
        const bool mirrors = isMirrored[vertex].value_or(false) == (i < count);
        const Vec3 anyTangent = unitOr(glm::cross(Vec3(0, 1, 0), Vec3(vertices.normals[i])), Vec3(1, 0, 0));
        mesh.vertices.tangents.emplace_back(unitOr(sums[twins[vertex]][mirrors ? 1 : 0], anyTangent),
                                            mirrors ? -1 : 1);
    }
}

void computeBitangents(Vertices& vertices) {
    vertices.bitangents.resize(std::min(vertices.normals.size(), vertices.tangents.size()));
    for (std::size_t i = 0; i < vertices.bitangents.size(); ++i)
        vertices.bitangents[i] =
            glm::cross(vertices.normals[i], glm::vec3(vertices.tangents[i])) * vertices.tangents[i].w;
}

} // namespace diorama
