#include "assets/mesh.hpp"

#include <algorithm>
#include <numeric>

namespace diorama {
namespace {

/// Twice the area long. In doubles, where a tiny or huge triangle's does not leave the range.
Vec3 faceNormal(const Vertices& vertices, std::span<const std::uint32_t> corners) {
    const Vec3 first(vertices.positions[corners[0]]);
    return glm::cross(Vec3(vertices.positions[corners[1]]) - first,
                      Vec3(vertices.positions[corners[2]]) - first);
}

/// `corner` counts indices. A triangle with no area keeps the normal that its corner has.
Vec3 faceNormalAt(const Mesh& mesh, std::size_t corner) {
    return unitOr(faceNormal(mesh.vertices, std::span(mesh.indices).subspan(corner - corner % 3)),
                  mesh.vertices.normals[mesh.indices[corner]]);
}

/// The cosine between a corner's normal and its triangle's.
double flatnessAt(const Mesh& mesh, std::size_t corner) {
    return glm::dot(faceNormalAt(mesh, corner), Vec3(mesh.vertices.normals[mesh.indices[corner]]));
}

bool normalsMatchFaces(const Mesh& mesh) {
    for (std::size_t corner = 0; corner < mesh.indices.size(); ++corner)
        if (flatnessAt(mesh, corner) < 0.99999)
            return false;
    return true;
}

/// Gives every triangle vertices of its own.
void unweld(Mesh& mesh) {
    const auto spread = [&](auto& values) {
        if (values.empty())
            return;
        std::remove_reference_t<decltype(values)> perCorner;
        perCorner.reserve(mesh.indices.size());
        for (const std::uint32_t index : mesh.indices)
            perCorner.push_back(values[index]);
        values = std::move(perCorner);
    };
    const auto spreadAll = [&](Vertices& vertices) {
        std::apply([&](auto&... values) { (spread(values), ...); }, vertices.fields());
    };
    spreadAll(mesh.vertices);
    std::ranges::for_each(mesh.morphTargets, spreadAll);
    std::ranges::for_each(mesh.influences, spread);
    spread(mesh.uvs);
    spread(mesh.uvs1);
    spread(mesh.colors);
    mesh.indices = countingOrder(mesh.indices.size());
}

void generateFlatNormals(Mesh& mesh) {
    computeNormals(mesh.vertices, mesh.indices);
    if (!mesh.morphTargets.empty() || !normalsMatchFaces(mesh)) {
        unweld(mesh);
        computeNormals(mesh.vertices, mesh.indices);
    }
    mesh.generatedNormals = true;
}

/// Files do hold zero and non-finite normals. Those are replaced, and the rest made unit length.
void repairNormals(Mesh& mesh) {
    Vertices smooth;
    for (std::size_t i = 0; i < mesh.vertices.normals.size(); ++i) {
        glm::vec3& normal = mesh.vertices.normals[i];
        normal = unitOr(Vec3(normal), Vec3(0));
        if (normal != glm::vec3(0))
            continue;
        if (smooth.normals.empty()) {
            smooth.positions = mesh.vertices.positions;
            computeNormals(smooth, std::span(mesh.indices).first(mesh.triangleCount() * 3));
        }
        normal = smooth.normals[i];
    }
}

void generateTangents(Mesh& mesh) {
    const std::vector<glm::vec3>& positions = mesh.vertices.positions;
    std::vector<Vec3> rights(positions.size(), Vec3(0));
    std::vector<Vec3> ups(positions.size(), Vec3(0));
    for (std::size_t i = 0; i < mesh.indices.size(); i += 3) {
        const auto corners = std::span(mesh.indices).subspan(i, 3);
        const Vec3 edge1(positions[corners[1]] - positions[corners[0]]);
        const Vec3 edge2(positions[corners[2]] - positions[corners[0]]);
        const Vec2 step1(mesh.uvs[corners[1]] - mesh.uvs[corners[0]]);
        const Vec2 step2(mesh.uvs[corners[2]] - mesh.uvs[corners[0]]);
        const double side = glm::sign(step1.x * step2.y - step2.x * step1.y);
        for (const std::uint32_t corner : corners) {
            rights[corner] += (edge1 * step2.y - edge2 * step1.y) * side;
            ups[corner] -= (edge2 * step1.x - edge1 * step2.x) * side; // V runs down the image.
        }
    }
    for (std::size_t i = 0; i < positions.size(); ++i) {
        const Vec3 normal(mesh.vertices.normals[i]);
        const Vec3 anyTangent = unitOr(glm::cross(Vec3(0, 1, 0), normal), Vec3(1, 0, 0));
        const Vec3 tangent = unitOr(rights[i] - normal * glm::dot(normal, rights[i]), anyTangent);
        mesh.vertices.tangents.emplace_back(tangent,
                                            glm::dot(glm::cross(normal, tangent), ups[i]) < 0 ? -1 : 1);
    }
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
    Box bounds;
    for (const glm::vec3& position : positions)
        bounds.add(Vec3(position));
    return bounds;
}

void computeNormals(Vertices& vertices, std::span<const std::uint32_t> indices) {
    std::vector<Vec3> sums(vertices.positions.size(), Vec3(0));
    for (std::size_t i = 0; i < indices.size(); i += 3) {
        const Vec3 normal = faceNormal(vertices, indices.subspan(i));
        for (const std::uint32_t corner : indices.subspan(i, 3))
            sums[corner] += normal;
    }
    vertices.normals.resize(sums.size());
    std::ranges::transform(sums, vertices.normals.begin(),
                           [](const Vec3& sum) { return unitOr(sum, {0, 0, 1}); });
}

void computeBitangents(Vertices& vertices) {
    vertices.bitangents.resize(std::min(vertices.normals.size(), vertices.tangents.size()));
    for (std::size_t i = 0; i < vertices.bitangents.size(); ++i)
        vertices.bitangents[i] =
            glm::cross(vertices.normals[i], glm::vec3(vertices.tangents[i])) * vertices.tangents[i].w;
}

void generateCreasedNormals(Mesh& mesh) {
    const double creaseCosine = std::cos(glm::radians(30.0));
    computeNormals(mesh.vertices, mesh.indices);

    // Every corner at a vertex on a crease goes sharp, or a large face would bend its small neighbours.
    std::vector<bool> onCrease(mesh.vertices.positions.size());
    for (std::size_t corner = 0; corner < mesh.indices.size(); ++corner)
        if (flatnessAt(mesh, corner) < creaseCosine)
            onCrease[mesh.indices[corner]] = true;
    if (std::ranges::count(onCrease, true) == 0)
        return;
    const std::vector<std::uint32_t> welded = mesh.indices;
    unweld(mesh);
    for (std::size_t corner = 0; corner < welded.size(); ++corner)
        if (onCrease[welded[corner]])
            mesh.vertices.normals[corner] = faceNormalAt(mesh, corner);
}

void finishMesh(Mesh& mesh) {
    // A skin's inverse bind matrices expect the positions as they are.
    const Vec3 shift = mesh.influences.empty() ? originFor(boundsOf(mesh.vertices.positions)) : Vec3(0);
    for (glm::vec3& position : mesh.vertices.positions)
        position = Vec3(position) - shift;
    mesh.origin += shift;

    repairNormals(mesh);
    if (mesh.triangleCount() > 0 && mesh.vertices.normals.empty())
        generateFlatNormals(mesh);
    if (mesh.triangleCount() > 0 && mesh.vertices.tangents.empty() && !mesh.uvs.empty())
        generateTangents(mesh);
    mesh.bounds = boundsOf(mesh.vertices.positions);
}

} // namespace diorama
