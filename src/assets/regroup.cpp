#include "assets/regroup.hpp"

#include <map>

namespace diorama {
namespace {

using Indices = std::vector<std::uint32_t>;

/// A triangle with no partner becomes a quad whose last two corners are one.
Indices quadsOf(const Indices& triangles) {
    Indices quads;
    for (std::size_t at = 0; at + 2 < triangles.size(); at += 3) {
        const std::uint32_t* first = &triangles[at];
        std::array quad{first[0], first[1], first[2], first[2]};
        for (int edges = 0; edges < 9 && at + 5 < triangles.size(); ++edges) {
            const int a = edges / 3;
            const int b = edges % 3;
            const std::uint32_t* second = first + 3;
            if (first[a] == second[(b + 1) % 3] && first[(a + 1) % 3] == second[b]) {
                quad = {first[(a + 1) % 3], first[(a + 2) % 3], first[a], second[(b + 2) % 3]};
                at += 3;
                break;
            }
        }
        quads.insert(quads.end(), quad.begin(), quad.end());
    }
    return quads;
}

/// For each index, a number that is the same for vertices in one place, as those along a seam are.
Indices placesOf(const Mesh& mesh) {
    if (mesh.isBare())
        return mesh.indices;
    std::map<std::array<float, 3>, std::uint32_t> firsts;
    Indices places;
    for (const std::uint32_t index : mesh.indices) {
        const glm::vec3& position = mesh.vertices.positions[index];
        places.push_back(firsts.try_emplace({position.x, position.y, position.z}, index).first->second);
    }
    return places;
}

Indices trianglesWithNeighbours(const Mesh& mesh) {
    const Indices places = placesOf(mesh);
    const std::size_t count = mesh.triangleCount() * 3;
    const auto round = [](std::size_t corner, std::size_t steps) {
        return corner / 3 * 3 + (corner + steps) % 3;
    };
    std::map<std::pair<std::uint32_t, std::uint32_t>, std::uint32_t> acrossFrom;
    for (std::size_t i = 0; i < count; ++i)
        acrossFrom[{places[i], places[round(i, 1)]}] = mesh.indices[round(i, 2)];
    Indices result;
    for (std::size_t i = 0; i < count; ++i) {
        const auto neighbour = acrossFrom.find({places[round(i, 1)], places[i]});
        result.insert(
            result.end(),
            {mesh.indices[i], neighbour == acrossFrom.end() ? mesh.indices[round(i, 2)] : neighbour->second});
    }
    return result;
}

Indices linesWithNeighbours(const Mesh& mesh) {
    const Indices places = placesOf(mesh);
    std::map<std::uint32_t, std::uint32_t> before;
    std::map<std::uint32_t, std::uint32_t> after;
    for (std::size_t i = 0; i + 1 < places.size(); i += 2) {
        after[places[i]] = mesh.indices[i + 1];
        before[places[i + 1]] = mesh.indices[i];
    }
    Indices result;
    for (std::size_t i = 0; i + 1 < places.size(); i += 2)
        result.insert(result.end(), {before.try_emplace(places[i], mesh.indices[i]).first->second,
                                     mesh.indices[i], mesh.indices[i + 1],
                                     after.try_emplace(places[i + 1], mesh.indices[i + 1]).first->second});
    return result;
}

/// Each line's corners go round it, so they make a fan.
Indices ribbonsOf(const Mesh& mesh) {
    Indices triangles;
    for (std::uint32_t first = 0; first < mesh.vertices.positions.size(); first += mesh.cornersPerLine)
        for (std::uint32_t corner = 2; corner < mesh.cornersPerLine; ++corner)
            triangles.insert(triangles.end(), {first, first + corner - 1, first + corner});
    return triangles;
}

/// Bit 0 of a vertex's number says that it is on the right, and bit 1 at the top.
Mesh rectangleAround(const Mesh& glyph) {
    Mesh rectangle{.indices = {0, 1, 3, 0, 3, 2}, .bounds = glyph.bounds};
    for (int corner = 0; corner < 4; ++corner) {
        const glm::vec3& position = rectangle.vertices.positions.emplace_back(glyph.bounds.corner(corner));
        rectangle.vertices.normals.emplace_back(0, 0, 1);
        rectangle.vertices.tangents.emplace_back(1, 0, 0, 1);
        rectangle.uvs.emplace_back(position.x, 1 - position.y);
        rectangle.uvs1.emplace_back(glyph.curves);
    }
    return rectangle;
}

} // namespace

Mesh regroup(Mesh mesh, Primitive primitive, int patch) {
    if (primitive == Primitive::outlines)
        mesh = rectangleAround(mesh);
    else if (primitive == Primitive::ribbons)
        mesh.indices = ribbonsOf(mesh);
    else if (primitive == Primitive::trianglesAdjacency)
        mesh.indices = trianglesWithNeighbours(mesh);
    else if (primitive == Primitive::linesAdjacency)
        mesh.indices = linesWithNeighbours(mesh);
    else if (primitive == Primitive::patches && patch == 4 && mesh.primitive == Primitive::triangles &&
             !mesh.isBare())
        mesh.indices = quadsOf(mesh.indices);
    mesh.primitive = primitive;
    return mesh;
}

} // namespace diorama
