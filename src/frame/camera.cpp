#include "frame/camera.hpp"

#include "frame/transform.hpp"

#include <algorithm>

namespace diorama {
namespace {

/// A wave can take the field of view out of range.
double usableFov(const Projection& projection) {
    return std::clamp(projection.fov, 1e-6, 179.9);
}

Vec3 defaultSide(const Framing& framing) {
    if (framing.bounds.size().z <= 1e-6 * framing.bounds.radius())
        return {0, 0, 1};
    const Vec3 side = glm::normalize(Vec3(0.7, 0.55, 1));
    const Vec3 up = unitOr(framing.up, {0, 1, 0});
    return up.y < -0.999 ? side : Quat(Vec3(0, 1, 0), up) * side;
}

struct DepthRange {
    double nearest = infinity;
    double farthest = -infinity;
};

/// `edgeCosine` is that of the angle from the view's axis to the picture's corner.
DepthRange visibleDepths(const View& view, double edgeCosine, std::span<const Item> items) {
    const Vec3 forward = view.forward();
    const Vec3 across = glm::abs(forward) * 0.5;
    DepthRange range;
    for (const Item& item : items) {
        if (item.bounds.empty())
            continue;
        const double middle = glm::dot(item.bounds.centre() - view.eye, forward);
        const double reach = glm::dot(item.bounds.size(), across);
        double nearest = middle - reach;
        if (!view.orthographic && middle + reach <= 0)
            continue;
        // A floor reaches behind the camera, but none of it that is in the picture is nearer than this.
        // From inside its box, a mesh could be any distance away, and a share of its size has to do.
        if (!view.orthographic && nearest < range.nearest) {
            const double distance = item.bounds.distanceTo(view.eye);
            nearest = std::max({nearest, distance * edgeCosine, reach * (distance > 0 ? 1e-6 : 1e-3)});
        }
        range = {std::min(range.nearest, nearest), std::max(range.farthest, middle + reach)};
    }
    return range;
}

} // namespace

Viewpoint frameBox(const Framing& framing, const Projection& projection) {
    constexpr double margin = 1.1;
    Box box = framing.bounds;
    if (box.empty() || !(box.radius() > 0) || !std::isfinite(box.radius()))
        box = {framing.target - 0.5, framing.target + 0.5};
    const Vec3 side = framing.from.value_or(defaultSide(framing));
    const double slope = std::tan(glm::radians(usableFov(projection)) / 2);

    double distance = 2.5 * box.radius(); // Any nearer, and a wide lens distorts it.
    double halfHeight = 0;
    for (int degrees = 0; degrees < (framing.allRound ? 360 : 1); degrees += 5) {
        const Mat3 turn(viewMatrix(orbited({side, Vec3(0), framing.up}, degrees)));
        for (int corner = 0; corner < 8; ++corner) {
            const Vec3 point = turn * (box.corner(corner) - framing.target);
            const double extent = margin * std::max(std::abs(point.y), std::abs(point.x) / framing.aspect);
            halfHeight = std::max(halfHeight, extent);
            distance = std::max(distance, point.z + extent / slope);
        }
    }
    return {framing.target + side * distance, framing.target, framing.up,
            2 * std::max(halfHeight, box.radius() / 10)};
}

Viewpoint orbited(Viewpoint viewpoint, double degrees) {
    const Quat turn = glm::angleAxis(-toRadians(degrees), unitOr(viewpoint.up, {0, 1, 0}));
    viewpoint.position = viewpoint.target + turn * (viewpoint.position - viewpoint.target);
    return viewpoint;
}

View makeView(const Viewpoint& viewpoint, const Projection& projection, double aspect,
              std::span<const Item> items) {
    View view{.view = viewMatrix(viewpoint),
              .eye = viewpoint.position,
              .near = projection.near.value,
              .far = projection.far.value,
              .orthographic = projection.type == ProjectionType::orthographic};
    const double fov = usableFov(projection);
    const double height = std::max(viewpoint.height, 1e-30);

    if (!projection.near.given || !projection.far.given) {
        const double corner = std::tan(glm::radians(fov) / 2) * std::hypot(1, aspect);
        const DepthRange depths = visibleDepths(view, 1 / std::hypot(1, corner), items);
        // Generous, because a vertex shader can move things outside their bounds.
        const double slack = std::max(depths.farthest - depths.nearest, height);
        if (depths.nearest <= depths.farthest) {
            view.near =
                projection.near.orElse(view.orthographic ? depths.nearest - slack : depths.nearest / 8);
            view.far =
                projection.far.orElse(view.orthographic ? depths.farthest + slack : depths.farthest * 8);
        }
        if (!projection.near.given && view.near >= view.far)
            view.near = view.far / 1000;
    }
    if (!view.orthographic)
        view.near = std::max(view.near, 1e-30);
    if (view.far <= view.near)
        view.far = view.near + std::max(std::abs(view.near), 1e-9) * (projection.far.given ? 1e-6 : 1000);

    view.projection = view.orthographic ? orthographicMatrix(height, aspect, view.near, view.far)
                                        : perspectiveMatrix(fov, aspect, view.near, view.far);
    return view;
}

std::string pathOfCamera(const Frame& frame, std::string_view otherwise) {
    for (const Named<NamedCamera>& named : frame.scene->cameras)
        if (&named.value.camera == frame.camera)
            return "cameras." + named.name;
    return std::string(otherwise);
}

std::array<Vec3, 2 * frustumLines> edgesOfFrustum(const View& view) {
    const auto corner = [&](int index, double depth) {
        const Vec2 side = Vec2(index % 4 == 0 || index % 4 == 3 ? -1 : 1, index % 4 < 2 ? -1 : 1) /
                          Vec2(view.projection[0][0], view.projection[1][1]);
        return Vec3(side * (view.orthographic ? 1 : depth), -depth);
    };
    std::array<Vec3, 2 * frustumLines> ends{};
    auto* next = ends.begin();
    for (int i = 0; i < 4; ++i) {
        const Vec3 near = corner(i, view.near);
        const Vec3 far = corner(i, view.far);
        next = std::ranges::copy(std::array{near, corner(i + 1, view.near), far, corner(i + 1, view.far),
                                            near, far, view.orthographic ? near : Vec3(0), near},
                                 next)
                   .out;
    }
    return ends;
}

View cubeFaceView(const Vec3& eye, int face, const Projection& projection, std::span<const Item> items) {
    Vec3 forward(0);
    forward[face / 2] = face % 2 == 0 ? 1 : -1;
    const Vec3 up = forward.y == 0 ? Vec3(0, 1, 0) : Vec3(0, 0, -forward.y);
    View view = makeView({eye, eye + forward, up},
                         {.fov = 90, .near = projection.near, .far = projection.far}, 1, items);
    view.projection[0][0] *= -1;
    return view;
}

} // namespace diorama
