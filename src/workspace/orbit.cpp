#include "workspace/orbit.hpp"

#include "frame/camera.hpp"
#include "frame/transform.hpp"

#include <algorithm>

namespace diorama {

Viewpoint orbitBy(Viewpoint viewpoint, const Vec2& drag) {
    constexpr double degreesPerHeight = 240;
    constexpr double nearestPole = 0.002;
    const Vec3 offset = viewpoint.position - viewpoint.target;
    const Vec3 right = glm::transpose(Mat3(viewMatrix(viewpoint)))[0];
    const double fromPole = std::acos(
        std::clamp(glm::dot(unitOr(offset, {0, 0, 1}), unitOr(viewpoint.up, {0, 1, 0})), -1.0, 1.0));
    const double wanted =
        std::clamp(fromPole - glm::radians(drag.y * degreesPerHeight), nearestPole, pi - nearestPole);
    viewpoint.position = viewpoint.target + glm::angleAxis(wanted - fromPole, right) * offset;
    return orbited(viewpoint, drag.x * degreesPerHeight);
}

Viewpoint panBy(Viewpoint viewpoint, const Projection& projection, const Vec2& drag) {
    const double height = projection.type == ProjectionType::orthographic
                              ? viewpoint.height
                              : 2 * glm::distance(viewpoint.position, viewpoint.target) *
                                    std::tan(glm::radians(projection.fov) / 2);
    const Vec3 shift = glm::transpose(Mat3(viewMatrix(viewpoint))) * Vec3(-drag.x, drag.y, 0) * height;
    viewpoint.position += shift;
    viewpoint.target += shift;
    return viewpoint;
}

Viewpoint zoomBy(Viewpoint viewpoint, double steps) {
    const double factor = std::pow(0.88, steps);
    const Vec3 offset = (viewpoint.position - viewpoint.target) * factor;
    // Any nearer, and doubles could no longer tell the eye from the target.
    if (glm::length(offset) < 1e-10 * (glm::length(viewpoint.target) + 1e-10) ||
        glm::length(offset) > limits::magnitude)
        return viewpoint;
    viewpoint.position = viewpoint.target + offset;
    viewpoint.height *= factor;
    return viewpoint;
}

} // namespace diorama
