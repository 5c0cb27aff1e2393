#include "frame/lights.hpp"

#include "frame/camera.hpp"
#include "frame/transform.hpp"

#include <algorithm>

namespace diorama {
namespace {

/// In the light's space. A floor is left out: it shades nothing, and would take most of the map.
Box casterBounds(const Mat4& toLight, bool shinesDown, const Frame& frame) {
    double lowest = infinity;
    for (const Item& item : frame.items)
        if (item.object >= 0)
            lowest = std::min(lowest, item.bounds.min.y);
    Box bounds;
    for (const Item& item : frame.items) {
        const bool isFloor = shinesDown && item.bounds.size().y <= 1e-9 * item.bounds.radius() &&
                             item.bounds.min.y <= lowest + 1e-2 * item.bounds.radius();
        if (castsShadow(frame, item) && !isFloor)
            bounds.add(item.bounds.transformed(toLight));
    }
    return bounds.empty() ? Box{Vec3(-1), Vec3(1)} : bounds;
}

} // namespace

PlacedLight placeLight(const Light& light) {
    const double outer = glm::radians(std::clamp(light.angle, 0.01, 89.9));
    return {.type = light.type,
            .radiance = srgbToLinear(Vec3(light.color.rgba)) * std::max(light.intensity, 0.0),
            .position = light.position,
            .direction = unitOr(light.direction.orElse(-light.position), {0, -1, 0}),
            .innerAngle = outer * (1 - std::clamp(light.softness, 0.0, 1.0)),
            .outerAngle = outer,
            .castsShadow = light.shadows && light.type != LightType::point,
            .intensity = std::max(light.intensity, 0.0)};
}

PlacedLight placeLight(const ModelLight& light, const Mat4& nodeMatrix) {
    return {light.type,
            light.radiance,
            Vec3(nodeMatrix[3]),
            unitOr(-Vec3(nodeMatrix[2]), {0, 0, -1}),
            light.range,
            light.innerAngle,
            light.outerAngle,
            false,
            -1,
            std::max({light.radiance.r, light.radiance.g, light.radiance.b})};
}

PlacedLight carried(PlacedLight light, const Mat4& parent) {
    light.position = transformPoint(parent, light.position);
    light.direction = unitOr(Mat3(parent) * light.direction, light.direction);
    return light;
}

bool castsShadow(const Frame& frame, const Item& item) {
    const Surface& surface = frame.stage->surfaceOf(item.drawable);
    if (!surface.castsShadow || item.object < 0)
        return false;
    // With no model matrix, a shader is keeping it around the camera by itself.
    const bool isSky = surface.state.cull == Cull::front &&
                       (!surface.takesModel || item.bounds.touches({frame.view.eye, frame.view.eye}));
    return frame.stage->looks[frame.stage->lookOfObject[item.object]].castsShadow.orElse(!isSky);
}

void addStudioLights(const View& view, std::vector<PlacedLight>& lights) {
    const Mat3 toWorld = glm::transpose(Mat3(view.view));
    const auto add = [&](const Vec3& from, const Vec3& radiance) {
        lights.push_back({.radiance = radiance, .direction = toWorld * -glm::normalize(from)});
    };
    add({-0.55, 0.6, 0.7}, Vec3(1, 0.97, 0.92) * 1.9);   // Key
    add({0.85, 0.25, -0.45}, Vec3(0.88, 0.94, 1) * 0.8); // Rim
}

View shadowView(const PlacedLight& light, const Frame& frame) {
    const Vec3 up = std::abs(light.direction.y) > 0.99 ? Vec3(0, 0, -1) : Vec3(0, 1, 0);
    if (light.type == LightType::spot) {
        const Projection cone{.fov = std::min(2 * glm::degrees(light.outerAngle) + 2, 170.0)};
        return makeView({light.position, light.position + light.direction, up}, cone, 1, frame.items);
    }
    const Mat4 turn = viewMatrix({Vec3(0), light.direction, up});
    const Box box = casterBounds(turn, light.direction.y < 0, frame);
    const double slack = std::max(box.radius(), 1e-9) * 0.1;

    View view{.near = 0, .far = box.size().z + 2 * slack, .orthographic = true};
    // The built-in light treats all beyond the map's far end alike. A user's shader needs the floor inside
    // it.
    if (frame.stage->sharesShadows)
        view.far += 2 * std::max(box.size().x, box.size().y);
    view.eye = glm::transpose(Mat3(turn)) * Vec3(box.centre().x, box.centre().y, box.max.z + slack);
    view.view = glm::translate(turn, -view.eye);
    view.projection =
        orthographicMatrix(std::max(box.size().x, box.size().y) + slack, 1, view.near, view.far);
    return view;
}

} // namespace diorama
