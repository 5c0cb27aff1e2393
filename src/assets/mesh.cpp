#include "assets/mesh.hpp"

#include "assets/tangents.hpp"
#include "assets/welding.hpp"
#include "base/parallel.hpp"

#include <algorithm>
#include <atomic>
#include <numeric>
#include <utility>

namespace diorama {
namespace {

/// Twice the area long. In doubles, where a tiny or huge triangle's does not leave the range.
Vec3 faceNormal(const Vertices& vertices, std::span<const std::uint32_t> corners) {
    const Vec3 first(vertices.positions[corners[0]]);
    return glm::cross(Vec3(vertices.positions[corners[1]]) - first,
                      Vec3(vertices.positions[corners[2]]) - first);
}

/// For each vertex, the sum of its faces' normals.
std::vector<Vec3> faceSums(const Vertices& vertices, std::span<const std::uint32_t> indices) {
    std::vector<Vec3> sums(vertices.positions.size(), Vec3(0));
    for (std::size_t i = 0; i < indices.size(); i += 3) {
        const Vec3 normal = faceNormal(vertices, indices.subspan(i));
        for (const std::uint32_t corner : indices.subspan(i, 3))
            sums[corner] += normal;
    }
    return sums;
}

bool normalsMatchFaces(const Mesh& mesh) {
    for (std::size_t first = 0; first < mesh.indices.size(); first += 3) {
        const auto corners = std::span(mesh.indices).subspan(first, 3);
        const Vec3 face = faceNormal(mesh.vertices, corners);
        for (const std::uint32_t corner : corners)
            if (glm::dot(face, Vec3(mesh.vertices.normals[corner])) < 0.99999 * glm::length(face))
                return false;
    }
    return true;
}

/// Gives every triangle vertices of its own.
void unweld(Mesh& mesh) {
    forEachAttribute(mesh, [&](auto& values) {
        std::remove_reference_t<decltype(values)> perCorner;
        perCorner.reserve(mesh.indices.size());
        for (const std::uint32_t index : mesh.indices)
            perCorner.push_back(values[index]);
        values = std::move(perCorner);
    });
    mesh.indices = countingOrder(mesh.indices.size());
}

void generateFlatNormals(Mesh& mesh) {
    computeNormals(mesh.vertices, mesh.indices);
    if (mesh.deforms() || !normalsMatchFaces(mesh)) {
        unweld(mesh);
        computeNormals(mesh.vertices, mesh.indices);
    }
    mesh.generatedNormals = true;
}

/// Files do hold zero and non-finite normals. Those are replaced, and the rest made unit length.
void repairNormals(Mesh& mesh) {
    std::vector<glm::vec3>& normals = mesh.vertices.normals;
    std::atomic<bool> hasBadOnes = false;
    inRanges(normals.size(), [&](std::size_t start, std::size_t end) {
        for (std::size_t i = start; i < end; ++i)
            if (normals[i] = unitOr(Vec3(normals[i]), Vec3(0)); normals[i] == glm::vec3(0))
                hasBadOnes = true;
    });
    if (!hasBadOnes)
        return;
    Vertices smooth{mesh.vertices.positions};
    computeNormals(smooth, std::span(mesh.indices).first(mesh.triangleCount() * 3));
    for (std::size_t i = 0; i < normals.size(); ++i)
        if (normals[i] == glm::vec3(0))
            normals[i] = smooth.normals[i];
}

} // namespace

void setTopology(Mesh& mesh, Topology topology, std::span<const std::uint32_t> order) {
    std::vector<std::uint32_t> list;
    mesh.primitive = Primitive::triangles;
    switch (topology) {
    case Topology::triangles: list.assign(order.begin(), order.end() - std::ssize(order) % 3); break;
    case Topology::triangleStrip:
        for (std::size_t i = 0; i + 2 < order.size(); ++i)
            list.insert(list.end(), {order[i], order[i + 1 + i % 2], order[i + 2 - i % 2]});
        break;
    case Topology::triangleFan:
        for (std::size_t i = 0; i + 2 < order.size(); ++i)
            list.insert(list.end(), {order[i + 1], order[i + 2], order[0]});
        break;
    case Topology::lines:
        mesh.primitive = Primitive::lines;
        list.assign(order.begin(), order.end() - std::ssize(order) % 2);
        break;
    case Topology::lineStrip:
        mesh.primitive = Primitive::lines;
        for (std::size_t i = 0; i + 1 < order.size(); ++i)
            list.insert(list.end(), {order[i], order[i + 1]});
        break;
    case Topology::points:
    case Topology::patches: // Until a material tessellates them, they are their control points.
        mesh.primitive = Primitive::points;
        list.assign(order.begin(), order.end());
        break;
    }
    mesh.indices = std::move(list);
}

std::vector<std::uint32_t> countingOrder(std::size_t count) {
    std::vector<std::uint32_t> order(count);
    std::iota(order.begin(), order.end(), 0U);
    return order;
}

void reverseWinding(Mesh& mesh) {
    for (std::size_t triangle = 0; triangle < mesh.triangleCount(); ++triangle)
        std::swap(mesh.indices[triangle * 3 + 1], mesh.indices[triangle * 3 + 2]);
}

Vec3 originFor(const Box& bounds) {
    // At this many radii out, a float's last bit is a ten-thousandth of the mesh.
    constexpr double farOut = 1000;
    return !bounds.empty() && bounds.radius() > 0 && glm::length(bounds.centre()) > farOut * bounds.radius()
               ? bounds.centre()
               : Vec3(0);
}

Box boundsOf(std::span<const glm::vec3> positions) {
    glm::vec3 least(INFINITY);
    glm::vec3 most(-INFINITY);
    for (const glm::vec3& position : positions) {
        least = glm::min(least, position);
        most = glm::max(most, position);
    }
    return {least, most};
}

void computeNormals(Vertices& vertices, std::span<const std::uint32_t> indices) {
    const std::vector<Vec3> sums = faceSums(vertices, indices);
    vertices.normals.resize(sums.size());
    std::ranges::transform(sums, vertices.normals.begin(),
                           [](const Vec3& sum) { return unitOr(sum, {0, 0, 1}); });
}

void copyVertices(Mesh& mesh, std::span<const std::uint32_t> sources) {
    forEachAttribute(mesh, [&](auto& values) {
        values.reserve(values.size() + sources.size());
        for (const std::uint32_t source : sources)
            values.push_back(values[source]);
    });
}

void generateCreasedNormals(Mesh& mesh) {
    const double creaseCosine = std::cos(glm::radians(30.0));
    Vertices& vertices = mesh.vertices;
    const auto forFaces = [&](std::size_t start, std::size_t end, const auto& visit) {
        for (std::size_t first = 3 * start; first < 3 * end; first += 3)
            visit(std::span(mesh.indices).subspan(first, 3),
                  faceNormal(vertices, std::span(mesh.indices).subspan(first)));
    };
    std::vector<std::uint32_t> twins;
    std::vector<Vec3> smooth;
    sideBySide(
        vertices.positions.size(),
        [&] {
            twins = firstTwins(vertices.positions.size(),
                               [&](std::size_t i) { return vertices.positions[i] + 0.0F; });
        },
        [&] { smooth = faceSums(vertices, mesh.indices); });
    for (std::size_t i = 0; i < twins.size(); ++i)
        if (twins[i] != i)
            smooth[twins[i]] += smooth[i];
    vertices.normals.resize(twins.size());
    inRanges(twins.size(), [&](std::size_t start, std::size_t end) {
        for (std::size_t i = start; i < end; ++i)
            vertices.normals[i] = unitOr(smooth[twins[i]], {0, 0, 1});
    });

    // Every corner at a vertex on a crease goes sharp, or a large face would bend its small neighbours.
    std::vector<std::uint8_t> onCrease(twins.size());
    inRanges(mesh.triangleCount(), [&](std::size_t start, std::size_t end) {
        forFaces(start, end, [&](std::span<std::uint32_t> corners, const Vec3& face) {
            const double least = creaseCosine * glm::length(face);
            for (const std::uint32_t corner : corners)
                if (glm::dot(face, Vec3(vertices.normals[corner])) < least)
                    std::atomic_ref(onCrease[twins[corner]]).store(1, std::memory_order_relaxed);
        });
    });
    if (std::ranges::count(onCrease, 1) == 0)
        return;
    std::vector<std::uint32_t> sharpened;
    std::vector<glm::vec3> sharp;
    forFaces(0, mesh.triangleCount(), [&](std::span<std::uint32_t> corners, const Vec3& face) {
        for (std::uint32_t& corner : corners)
            if (onCrease[twins[corner]] != 0) {
                sharp.emplace_back(unitOr(face, vertices.normals[corner]));
                sharpened.push_back(
                    std::exchange(corner, static_cast<std::uint32_t>(twins.size() + sharpened.size())));
            }
    });
    copyVertices(mesh, sharpened);
    std::ranges::copy(sharp, vertices.normals.begin() + std::ssize(twins));
}

void finishMesh(Mesh& mesh) {
    // A skin's inverse bind matrices expect the positions as they are.
    mesh.bounds = boundsOf(mesh.vertices.positions);
    if (const Vec3 shift = mesh.influences.empty() ? originFor(mesh.bounds) : Vec3(0); shift != Vec3(0)) {
        for (glm::vec3& position : mesh.vertices.positions)
            position = Vec3(position) - shift;
        mesh.origin += shift;
        mesh.bounds = boundsOf(mesh.vertices.positions);
    }

    repairNormals(mesh);
    if (mesh.triangleCount() > 0 && mesh.vertices.normals.empty())
        generateFlatNormals(mesh);
    if (mesh.deforms())
        generateTangents(mesh);
}

} // namespace diorama
