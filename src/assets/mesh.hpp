// Geometry on the CPU, one array for each attribute. An array that a mesh lacks is empty.
#pragma once

#include "base/members.hpp"
#include "scene/scene.hpp"

#include <span>
#include <tuple>

namespace diorama {

/// Strips and fans are unrolled on loading, because not every device draws fans.
/// The rest are made by regroup(): three for geometry and tessellation shaders, and two for built-in shading.
enum class Primitive : std::uint8_t {
    triangles,
    lines,
    points,
    patches,
    linesAdjacency,
    trianglesAdjacency,
    ribbons,  ///< Triangles that the vertex shader spreads around each line.
    outlines, ///< A rectangle in which the fragment shader works out a glyph's coverage.
};

/// The attributes that skins and morphs move.
struct Vertices {
    std::vector<glm::vec3> positions;
    std::vector<glm::vec3> normals;
    std::vector<glm::vec4> tangents;   ///< cross(normal, xyz) * w points up the image.
    std::vector<glm::vec3> bitangents; ///< That product, only where a shader asks for it.
};

/// Four of the joints that pull on a vertex.
struct Influence {
    glm::uvec4 joints{0};
    glm::vec4 weights{0};
};

struct Mesh {
    Primitive primitive = Primitive::triangles;
    Vertices vertices;
    std::vector<glm::vec2> uvs;
    std::vector<glm::vec2> uvs1;
    std::vector<glm::vec4> colors;
    std::vector<std::uint32_t> indices;
    std::vector<std::vector<Influence>> influences; ///< One list for each four joints.
    std::vector<Vertices> morphTargets;             ///< Offsets, not whole values.
    std::uint32_t cornersPerLine = 0;               ///< For lines that have a width: see lines.hpp.
    glm::uvec2 curves{0}; ///< For a glyph, the first of its curves and their number: see text/typeset.hpp.
    bool linearColors = false;
    bool generatedNormals = false;
    bool tangentsFollowUvs1 = false; ///< For when they have to be generated.
    /// What was subtracted from the positions of a mesh that lies too far out for floats.
    Vec3 origin{0};
    Box bounds;

    /// It has only indices, and a vertex shader works out the rest.
    bool isBare() const { return vertices.positions.empty(); }

    bool deforms() const { return !morphTargets.empty() || !influences.empty(); }
    std::size_t triangleCount() const {
        return primitive == Primitive::triangles || primitive == Primitive::outlines ? indices.size() / 3 : 0;
    }
    /// What built-in shading draws it as.
    Primitive bestPrimitive() const {
        return cornersPerLine > 0 ? Primitive::ribbons : curves.y > 0 ? Primitive::outlines : primitive;
    }
};

/// Sets the primitive and its indices. An unfinished last primitive is dropped.
void setTopology(Mesh& mesh, Topology topology, std::span<const std::uint32_t> order);

/// 0, 1, 2, ...
std::vector<std::uint32_t> countingOrder(std::size_t count);

void reverseWinding(Mesh& mesh);

/// The point to store a mesh with these bounds relative to: zero, unless floats would make it jitter.
Vec3 originFor(const Box& bounds);

Box boundsOf(std::span<const glm::vec3> positions);

/// The area-weighted normal of the triangles around each vertex.
void computeNormals(Vertices& vertices, std::span<const std::uint32_t> indices);

/// Calls `visit` on each list that has an entry for each vertex.
void forEachAttribute(Mesh& mesh, const auto& visit) {
    const auto visitAny = [&](auto&... lists) { ((lists.empty() ? void() : visit(lists)), ...); };
    std::apply(visitAny, membersOf(mesh.vertices));
    for (Vertices& target : mesh.morphTargets)
        std::apply(visitAny, membersOf(target));
    for (std::vector<Influence>& set : mesh.influences)
        visitAny(set);
    visitAny(mesh.uvs, mesh.uvs1, mesh.colors);
}

/// Appends a copy of each of these vertices.
void copyVertices(Mesh& mesh, std::span<const std::uint32_t> sources);

/// Smooth over gentle bends and sharp at edges: what a file with no normals and no rule for them wants.
void generateCreasedNormals(Mesh& mesh);

/// Generates missing normals, flat as glTF has it, and works out the origin and bounds. Indices must be in
/// range. Only a mesh that deforms gets tangents now. The others get them when a shader asks.
void finishMesh(Mesh& mesh);

} // namespace diorama
