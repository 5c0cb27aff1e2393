#include "assets/formats/mesher.hpp"

#include "assets/formats/classic.hpp"

#include <algorithm>

namespace diorama {
namespace {

/// Cuts ears off while it is concave, and makes a fan of the rest. Uses up `ring`. False if it was too large
/// to finish.
bool triangulate(std::vector<std::uint32_t>& ring, const Vec3& normal, const auto& positionOf,
                 std::vector<std::uint32_t>& triangles) {
    const auto cornersAt = [&](std::size_t i) {
        return std::array{ring[(i + ring.size() - 1) % ring.size()], ring[i % ring.size()],
                          ring[(i + 1) % ring.size()]};
    };
    const auto turn = [&](std::uint32_t a, std::uint32_t b, std::uint32_t c) {
        return glm::dot(glm::cross(positionOf(b) - positionOf(a), positionOf(c) - positionOf(a)), normal);
    };
    const auto isDent = [&](std::size_t i) { return std::apply(turn, cornersAt(i)) < 0; };
    std::vector<std::uint32_t> dents;
    for (std::size_t i = 0; i < ring.size(); ++i)
        if (isDent(i))
            dents.push_back(ring[i]);

    std::int64_t workLeft = 200'000'000;
    for (std::size_t i = 0, misses = 0;
         !dents.empty() && ring.size() > 3 && misses < ring.size() && workLeft > 0; i %= ring.size()) {
        const std::array ear = cornersAt(i);
        const auto isInside = [&](std::uint32_t dent) {
            --workLeft;
            return turn(ear[2], ear[0], dent) >= 0 && turn(ear[0], ear[1], dent) >= 0 &&
                   turn(ear[1], ear[2], dent) >= 0 &&
                   std::ranges::count(ear, positionOf(dent), positionOf) == 0;
        };
        if (isDent(i) || std::ranges::any_of(dents, isInside)) {
            ++misses;
            ++i;
            continue;
        }
        triangles.insert(triangles.end(), ear.begin(), ear.end());
        ring.erase(ring.begin() + static_cast<std::ptrdiff_t>(i));
        misses = 0;
        i += ring.size() - 1; // The next ear is most likely beside this one.
        for (const std::size_t beside : {i, i + 1})
            if (const auto dent = std::ranges::find(dents, ring[beside % ring.size()]);
                dent != dents.end() && !isDent(beside))
                dents.erase(dent);
    }
    for (std::size_t i = 2; i < ring.size(); ++i)
        triangles.insert(triangles.end(), {ring[0], ring[i - 1], ring[i]});
    return workLeft > 0;
}

} // namespace

Vec3 Mesher::normalOf(std::span<const Corner> corners) const {
    const Vec3& first = positions[corners[0].position];
    Vec3 sum(0);
    for (std::size_t i = 2; i < corners.size(); ++i)
        sum += glm::cross(positions[corners[i - 1].position] - first, positions[corners[i].position] - first);
    return sum;
}

std::uint32_t Mesher::vertexFor(const Corner& corner) {
    constexpr int mostLooks = 16; // The hub of a large fan would otherwise take quadratic time.
    std::vector<Corner>& vertices = groups_[current_].vertices;
    std::uint32_t at = corner.position;
    for (int looks = 0; at != Corner::absent && looks < mostLooks; at = links_[at].next, ++looks)
        if (links_[at].group == current_ && vertices[links_[at].vertex] == corner)
            return links_[at].vertex;

    Link link{current_, static_cast<std::uint32_t>(vertices.size())};
    vertices.push_back(corner);
    if (const Link earlier = links_[corner.position]; earlier.group != Corner::absent) {
        link.next = static_cast<std::uint32_t>(links_.size());
        links_.push_back(earlier);
    }
    links_[corner.position] = link;
    return link.vertex;
}

void Mesher::add(Primitive primitive, int material, std::span<const Corner> corners) {
    if (corners.empty())
        return;
    if (corners.size() < 3)
        primitive = std::max(primitive, corners.size() == 2 ? Primitive::lines : Primitive::points);
    const Kind kind{primitive, material, corners[0].normal != Corner::absent,
                    corners[0].color != Corner::absent};
    if (groups_.empty() || groups_[current_].kind != kind) {
        links_.resize(std::max(links_.size(), positions.size()));
        current_ = groupOfKind_.try_emplace(kind, groups_.size()).first->second;
        if (current_ == groups_.size())
            groups_.push_back({kind});
    }
    std::vector<std::uint32_t>& indices = groups_[current_].indices;
    if (primitive == Primitive::points || (primitive == Primitive::triangles && corners.size() == 3)) {
        for (const Corner& corner : corners)
            indices.push_back(vertexFor(corner));
        return;
    }
    polygon_.clear();
    for (const Corner& corner : corners)
        polygon_.push_back(vertexFor(corner));
    const auto positionOf = [&](std::uint32_t vertex) -> const Vec3& {
        return positions[groups_[current_].vertices[vertex].position];
    };
    if (primitive == Primitive::triangles && !triangulate(polygon_, normalOf(corners), positionOf, indices))
        hasHugePolygon_ = true;
    for (std::size_t i = 1; primitive == Primitive::lines && i < polygon_.size(); ++i)
        indices.insert(indices.end(), {polygon_[i - 1], polygon_[i]});
}

void Mesher::addCloud(int material) {
    Group& group =
        groups_.emplace_back(Group{{Primitive::points, material, normals.size() == positions.size(),
                                    colors.size() == positions.size()}});
    group.indices = countingOrder(positions.size());
    group.vertices.reserve(positions.size());
    for (const std::uint32_t i : group.indices)
        group.vertices.push_back({i, uvs.size() == positions.size() ? i : Corner::absent, i, i});
}

Mesh Mesher::meshOf(Group group) const {
    Box bounds;
    bool hasUvs = false;
    for (const Corner& corner : group.vertices) {
        bounds.add(positions[corner.position]);
        hasUvs = hasUvs || corner.uv != Corner::absent;
    }
    Mesh mesh{
        .primitive = group.kind.primitive, .indices = std::move(group.indices), .origin = originFor(bounds)};
    const auto fill = [&](auto& list, bool isWanted, const auto& valueAt) {
        list.resize(isWanted ? group.vertices.size() : 0);
        for (std::size_t i = 0; i < list.size(); ++i)
            list[i] = valueAt(group.vertices[i]);
    };
    fill(mesh.vertices.positions, true, [&](const Corner& c) { return positions[c.position] - mesh.origin; });
    fill(mesh.vertices.normals, group.kind.hasNormals,
         [&](const Corner& c) { return c.normal == Corner::absent ? glm::vec3(0) : normals[c.normal]; });
    fill(mesh.colors, group.kind.hasColors,
         [&](const Corner& c) { return c.color == Corner::absent ? glm::vec4(1) : colors[c.color]; });
    fill(mesh.uvs, hasUvs, [&](const Corner& c) {
        return c.uv == Corner::absent ? glm::vec2(0, 1) : glm::vec2(uvs[c.uv].x, 1 - uvs[c.uv].y);
    });
    return mesh;
}

void Mesher::finish(const Import& import, Model& model) {
    links_ = std::vector<Link>();
    if (hasHugePolygon_)
        import.ignore("the hollows of its largest polygons", "export it as triangles");
    model.nodes.emplace_back();
    for (Group& group : groups_) {
        const int material = group.kind.material;
        Mesh mesh = meshOf(std::move(group));
        model.parts.push_back(addClassicMesh(import, model, std::move(mesh), material));
    }
}

} // namespace diorama
