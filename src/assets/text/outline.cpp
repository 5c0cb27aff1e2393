#include "assets/text/outline.hpp"

#include <map>
#include <set>

namespace diorama {
namespace {

Vec2 pointOn(const Curve& curve, double t) {
    return glm::mix(glm::mix(curve[0], curve[1], t), glm::mix(curve[1], curve[2], t), t);
}

/// Splits it where it turns back along an axis.
void addMonotonic(Outline& outline, Curve curve, int axis) {
    if (axis == 2) {
        if (curve[0].y != curve[2].y)
            outline.push_back(curve);
        return;
    }
    const double turn =
        (curve[0][axis] - curve[1][axis]) / (curve[0][axis] - 2 * curve[1][axis] + curve[2][axis]);
    if (turn > 0 && turn < 1) {
        const Vec2 tip = pointOn(curve, turn);
        addMonotonic(outline, {curve[0], glm::mix(curve[0], curve[1], turn), tip}, axis + 1);
        curve = {tip, glm::mix(curve[1], curve[2], turn), curve[2]};
    }
    addMonotonic(outline, curve, axis + 1);
}

struct RisingEdge {
    Vec2 low;
    Vec2 high;
    int winding = 1;

    double xAt(double y) const { return std::lerp(low.x, high.x, (y - low.y) / (high.y - low.y)); }
};

std::vector<RisingEdge> flattened(const Outline& outline) {
    constexpr double tolerance = 2e-4; // In ems.
    std::vector<RisingEdge> edges;
    for (const Curve& curve : outline) {
        const double bulge = glm::length(curve[0] - 2.0 * curve[1] + curve[2]) / 4;
        const int steps = std::clamp(static_cast<int>(std::ceil(std::sqrt(bulge / tolerance))), 1, 32);
        Vec2 from = curve[0];
        for (int step = 1; step <= steps; ++step) {
            const Vec2 to = step == steps ? curve[2] : pointOn(curve, static_cast<double>(step) / steps);
            if (from.y != to.y)
                edges.push_back(from.y < to.y ? RisingEdge{from, to, 1} : RisingEdge{to, from, -1});
            from = to;
        }
    }
    std::ranges::stable_sort(edges, {}, [](const RisingEdge& edge) { return edge.low.y; });
    return edges;
}

/// An edge on the left, and one on the right.
using EdgePair = std::pair<std::size_t, std::size_t>;

/// The stretches of a level line that lie inside. `crossing` are the edges that it crosses.
std::set<EdgePair> stretchesAt(double y, std::span<const RisingEdge> edges,
                               std::vector<std::size_t>& crossing) {
    std::ranges::sort(crossing, {}, [&](std::size_t edge) { return std::pair(edges[edge].xAt(y), edge); });
    std::set<EdgePair> stretches;
    int winding = 0;
    std::size_t left = 0;
    for (const std::size_t edge : crossing) {
        left = winding == 0 ? edge : left;
        if (winding += edges[edge].winding; winding == 0)
            stretches.emplace(left, edge);
    }
    return stretches;
}

void addTrapezoid(Mesh& mesh, const RisingEdge& left, const RisingEdge& right, double bottom, double top) {
    const auto first = static_cast<std::uint32_t>(mesh.uvs.size());
    for (const Vec2& corner : {Vec2(left.xAt(bottom), bottom), Vec2(right.xAt(bottom), bottom),
                               Vec2(right.xAt(top), top), Vec2(left.xAt(top), top)}) {
        mesh.vertices.positions.emplace_back(corner, 0);
        mesh.vertices.normals.emplace_back(0, 0, 1);
        mesh.uvs.emplace_back(corner.x, 1 - corner.y);
    }
    mesh.indices.insert(mesh.indices.end(), {first, first + 1, first + 2, first, first + 2, first + 3});
}

} // namespace

void addCurve(Outline& outline, const Curve& curve) {
    addMonotonic(outline, curve, 0);
}

void addCubic(Outline& outline, const std::array<Vec2, 4>& points) {
    constexpr int pieces = 4;
    const Curve front{points[0], points[1], points[2]};
    const Curve back{points[1], points[2], points[3]};
    const auto at = [&](double t) {
        return t == 0 ? points[0] : t == 1 ? points[3] : glm::mix(pointOn(front, t), pointOn(back, t), t);
    };
    for (int piece = 0; piece < pieces; ++piece) {
        const Vec2 start = at(static_cast<double>(piece) / pieces);
        const Vec2 end = at((piece + 1.0) / pieces);
        // The quadratic that has the same ends and the same middle.
        addCurve(outline, {start, 2.0 * at((piece + 0.5) / pieces) - (start + end) / 2.0, end});
    }
}

/// Sweeps upwards. A trapezoid grows for as long as the same two edges bound it.
Mesh fillOutline(const Outline& outline) {
    const std::vector<RisingEdge> edges = flattened(outline);
    std::set<double> levels;
    for (const RisingEdge& edge : edges)
        levels.insert({edge.low.y, edge.high.y});

    Mesh mesh;
    std::map<EdgePair, double> bottoms;
    std::vector<std::size_t> crossing;
    std::size_t next = 0;
    for (auto level = levels.begin(); level != levels.end(); ++level) {
        const double y = *level;
        std::erase_if(crossing, [&](std::size_t edge) { return edges[edge].high.y <= y; });
        for (; next < edges.size() && edges[next].low.y <= y; ++next)
            crossing.push_back(next);
        const std::set<EdgePair> above = crossing.empty()
                                             ? std::set<EdgePair>()
                                             : stretchesAt((y + *std::next(level)) / 2, edges, crossing);
        for (auto open = bottoms.begin(); open != bottoms.end();) {
            const bool goesOn = above.contains(open->first);
            if (!goesOn)
                addTrapezoid(mesh, edges[open->first.first], edges[open->first.second], open->second, y);
            open = goesOn ? std::next(open) : bottoms.erase(open);
        }
        for (const EdgePair& pair : above)
            bottoms.try_emplace(pair, y);
    }
    mesh.bounds = boundsOf(mesh.vertices.positions);
    return mesh;
}

} // namespace diorama
