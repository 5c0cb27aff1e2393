#include "assets/shapes.hpp"

#include "base/text.hpp"

#include <algorithm>
#include <functional>

namespace diorama {
namespace {

struct SurfacePoint {
    Vec3 position;
    Vec3 normal;
};

/// Adds a patch that shows the whole image: seen from its front, u runs right and v runs down.
void addPatch(Mesh& mesh, glm::uvec2 cells, const std::function<SurfacePoint(Vec2 uv)>& pointAt) {
    std::vector<glm::vec3>& positions = mesh.vertices.positions;
    const auto first = static_cast<std::uint32_t>(positions.size());
    for (std::uint32_t row = 0; row <= cells.y; ++row)
        for (std::uint32_t column = 0; column <= cells.x; ++column) {
            const Vec2 uv = Vec2(column, row) / Vec2(cells);
            const SurfacePoint point = pointAt(uv);
            positions.emplace_back(point.position);
            mesh.vertices.normals.emplace_back(point.normal);
            mesh.uvs.emplace_back(uv);
        }
    const auto addTriangle = [&](std::uint32_t a, std::uint32_t b, std::uint32_t c) {
        if (positions[a] != positions[b] && positions[b] != positions[c] && positions[c] != positions[a])
            mesh.indices.insert(mesh.indices.end(), {a, b, c});
    };
    for (std::uint32_t row = 0; row < cells.y; ++row)
        for (std::uint32_t column = 0; column < cells.x; ++column) {
            const std::uint32_t top = first + row * (cells.x + 1) + column;
            const std::uint32_t bottom = top + cells.x + 1;
            addTriangle(top, bottom, bottom + 1);
            addTriangle(top, bottom + 1, top + 1);
        }
}

void addSquare(Mesh& mesh, const Vec3& centre, const Vec3& normal, const Vec3& up, unsigned cells = 1) {
    const Vec3 right = glm::cross(up, normal);
    addPatch(mesh, {cells, cells}, [&](Vec2 uv) {
        return SurfacePoint{centre + right * (uv.x - 0.5) + up * (0.5 - uv.y), normal};
    });
}

/// Cosine and sine of a fraction of a turn. Exact at the quarters, so that seams and poles close.
Vec2 onCircle(double turns) {
    const Vec2 point(std::cos(2 * pi * turns), std::sin(2 * pi * turns));
    return turns * 4 == std::trunc(turns * 4) ? glm::round(point) : point;
}

/// Turns a profile about Y. The profile gives x as the distance from the axis, from the top down.
/// The image's middle faces +Z, and its seam is at the back.
void addLathe(Mesh& mesh, int around, int along, const std::function<SurfacePoint(double v)>& profileAt) {
    addPatch(mesh, glm::uvec2(around, along), [&](Vec2 uv) {
        const Vec2 turn = onCircle(uv.x - 0.5);
        const auto swing = [&](const Vec3& p) { return Vec3(p.x * turn.y, p.y, p.x * turn.x); };
        const SurfacePoint profile = profileAt(uv.y);
        return SurfacePoint{swing(profile.position), swing(profile.normal)};
    });
}

/// A disc at the top (`side` 1) or bottom (-1), mapped like that face of the cube.
void addCap(Mesh& mesh, int around, double side) {
    const std::size_t first = mesh.uvs.size();
    addLathe(mesh, around, 1,
             [&](double v) { return SurfacePoint{{(side > 0 ? v : 1 - v) / 2, side / 2, 0}, {0, side, 0}}; });
    for (std::size_t i = first; i < mesh.uvs.size(); ++i)
        mesh.uvs[i] = Vec2(mesh.vertices.positions[i].x, mesh.vertices.positions[i].z * side) + 0.5;
}

/// Flat shapes are cut into a grid only on request, for vertex shaders that displace them.
unsigned flatCells(const ModelSource& source) {
    return static_cast<unsigned>(source.segments.orElse(1));
}

int roundSegments(const ModelSource& source) {
    return std::max(3, source.segments.orElse(64));
}

void cube(Mesh& mesh, const ModelSource& source) {
    for (const Vec3& side : {Vec3(0, 0, 1), Vec3(1, 0, 0), Vec3(0, 0, -1), Vec3(-1, 0, 0)})
        addSquare(mesh, side / 2.0, side, {0, 1, 0}, flatCells(source));
    addSquare(mesh, {0, 0.5, 0}, {0, 1, 0}, {0, 0, -1}, flatCells(source));
    addSquare(mesh, {0, -0.5, 0}, {0, -1, 0}, {0, 0, 1}, flatCells(source));
}

void quad(Mesh& mesh, const ModelSource& source) {
    addSquare(mesh, Vec3(0), {0, 0, 1}, {0, 1, 0}, flatCells(source));
}

void plane(Mesh& mesh, const ModelSource& source) {
    addSquare(mesh, Vec3(0), {0, 1, 0}, {0, 0, -1}, flatCells(source));
}

void sphere(Mesh& mesh, const ModelSource& source) {
    addLathe(mesh, roundSegments(source), (roundSegments(source) + 1) / 2, [](double v) {
        const Vec3 normal(onCircle(v / 2).y, onCircle(v / 2).x, 0);
        return SurfacePoint{normal / 2.0, normal};
    });
}

void cylinder(Mesh& mesh, const ModelSource& source) {
    addLathe(mesh, roundSegments(source), 1,
             [](double v) { return SurfacePoint{{0.5, 0.5 - v, 0}, {1, 0, 0}}; });
    addCap(mesh, roundSegments(source), 1);
    addCap(mesh, roundSegments(source), -1);
}

void cone(Mesh& mesh, const ModelSource& source) {
    // Several rings, because one would shear the texture and the shading towards the tip.
    addLathe(mesh, roundSegments(source), 8,
             [](double v) { return SurfacePoint{{v / 2, 0.5 - v, 0}, glm::normalize(Vec3(2, 1, 0))}; });
    addCap(mesh, roundSegments(source), -1);
}

void torus(Mesh& mesh, const ModelSource& source) {
    const double tube = source.thickness / 2;
    addLathe(mesh, roundSegments(source), std::max(3, roundSegments(source) / 2), [&](double v) {
        const Vec3 normal(onCircle(0.5 - v), 0);
        return SurfacePoint{Vec3(0.5 - tube, 0, 0) + normal * tube, normal};
    });
}

/// From the origin to +Y.
void arrow(Mesh& mesh, const ModelSource& source) {
    constexpr double shaft = 0.02;
    constexpr double head = 0.06;
    constexpr double neck = 0.8;
    const std::array<Vec2, 5> profile{{{0, 1}, {head, neck}, {shaft, neck}, {shaft, 0}, {0, 0}}};
    for (std::size_t i = 1; i < profile.size(); ++i) {
        const Vec2 down = glm::normalize(profile[i] - profile[i - 1]);
        addLathe(mesh, std::max(3, source.segments.orElse(24)), i == 1 ? 4 : 1, [&](double v) {
            return SurfacePoint{Vec3(glm::mix(profile[i - 1], profile[i], v), 0), {-down.y, down.x, 0}};
        });
    }
}

void screen(Mesh& mesh, const ModelSource& /*source*/) {
    mesh.vertices.positions = {{-1, -1, 0}, {3, -1, 0}, {-1, 3, 0}};
    mesh.vertices.normals.assign(3, {0, 0, 1});
    mesh.uvs = {{0, 1}, {2, 1}, {0, -1}};
    mesh.indices = {0, 1, 2};
}

struct Shape {
    std::string_view name;
    void (*build)(Mesh&, const ModelSource&);
};

constexpr std::array<Shape, 9> shapes{{{"cube", cube},
                                       {"quad", quad},
                                       {"plane", plane},
                                       {"sphere", sphere},
                                       {"cylinder", cylinder},
                                       {"cone", cone},
                                       {"torus", torus},
                                       {"arrow", arrow},
                                       {screenShape, screen}}};

} // namespace

std::vector<std::string> shapeNames() {
    std::vector<std::string> names;
    names.reserve(shapes.size());
    for (const Shape& shape : shapes)
        names.emplace_back(shape.name);
    return names;
}

Mesh makeShape(const ModelSource& source) {
    const auto* shape = std::ranges::find(shapes, lowerCase(source.shape), &Shape::name);

    Mesh mesh;
    shape->build(mesh, source);
    const Vec3 size = shape->name == screenShape ? Vec3(1) : source.size.xyz;
    const double outward = source.winding == Winding::cw ? -1 : 1;
    for (glm::vec3& position : mesh.vertices.positions)
        position = Vec3(position) * size;
    for (glm::vec3& normal : mesh.vertices.normals)
        normal = glm::normalize(Vec3(normal) / size) * outward;
    if (source.winding == Winding::cw)
        reverseWinding(mesh);
    finishMesh(mesh);
    return mesh;
}

} // namespace diorama
