// Polygons whose corners index separate lists, as OBJ's and PLY's do, made into meshes.

#pragma once

#include "assets/import.hpp"

#include <map>

namespace diorama {

struct Corner {
    static constexpr std::uint32_t absent = UINT32_MAX;

    std::uint32_t position = 0;
    std::uint32_t uv = absent;
    std::uint32_t normal = absent;
    std::uint32_t color = absent;

    bool operator==(const Corner&) const = default;
};

/// The positions must all be there before anything is added, and every index must be in range.
class Mesher {
public:
    /// A polygon, which may be concave; a line through the corners; or a point at each.
    void add(Primitive primitive, int material, std::span<const Corner> corners);

    /// A point at each position, with the normal and the colour of the same number.
    void addCloud(int material);

    /// Twice the polygon's area long.
    Vec3 normalOf(std::span<const Corner> corners) const;

    /// Gives the model its one node, and a mesh and a part for each material and kind of corner.
    void finish(const Import& import, Model& model);

    std::vector<Vec3> positions;
    std::vector<glm::vec2> uvs; ///< With V running up.
    std::vector<glm::vec3> normals;
    std::vector<glm::vec4> colors;

private:
    struct Kind {
        Primitive primitive = Primitive::triangles;
        int material = -1;
        bool hasNormals = false;
        bool hasColors = false;

        auto operator<=>(const Kind&) const = default;
    };
    struct Group {
        Kind kind;
        std::vector<Corner> vertices;
        std::vector<std::uint32_t> indices;
    };
    /// One of the vertices that have been made at a position.
    struct Link {
        std::uint32_t group = Corner::absent;
        std::uint32_t vertex = 0;
        std::uint32_t next = Corner::absent;
    };

    std::uint32_t vertexFor(const Corner& corner);
    Mesh meshOf(Group group) const;

    std::vector<Group> groups_;
    std::map<Kind, std::uint32_t> groupOfKind_;
    std::uint32_t current_ = 0;
    std::vector<Link> links_; ///< The first for each position, and then the others.
    std::vector<std::uint32_t> polygon_;
    bool hasHugePolygon_ = false;
};

} // namespace diorama
