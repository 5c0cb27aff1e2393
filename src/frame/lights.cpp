#include "frame/lights.hpp"

#include "frame/camera.hpp"
#include "frame/transform.hpp"

#include <algorithm>

#include <ranges>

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

Vec3 upFor(const Vec3& direction) {
    return std::abs(direction.y) > 0.99 ? Vec3(0, 0, -1) : Vec3(0, 1, 0);
}

/// A little wider than asked, which leaves room for the filter.
View coneView(const Vec3& from, const Vec3& direction, double degrees, const Frame& frame) {
    return makeView({from, from + direction, upFor(direction)}, {.fov = std::min(degrees + 2, 170.0)}, 1,
                    frame.items);
}

View singleShadowView(const PlacedLight& light, const Frame& frame) {
    if (light.type == LightType::spot)
        return coneView(light.position, light.direction, 2 * glm::degrees(light.outerAngle), frame);

    const Vec3 up = upFor(light.direction);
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

} // namespace

PlacedLight placeLight(const Light& light) {
    const double outer = glm::radians(std::clamp(light.angle, 0.01, 89.9));
    return {.type = light.type,
            .radiance = srgbToLinear(Vec3(light.color.rgba)) * std::max(light.intensity, 0.0),
            .position = light.position,
            .direction = unitOr(light.direction.orElse(-light.position), {0, -1, 0}),
            .innerAngle = outer * (1 - std::clamp(light.softness, 0.0, 1.0)),
            .outerAngle = outer,
            .castsShadow = light.shadows,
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
    if (!surface.castsShadow() || item.object < 0)
        return false;
    // With no model matrix, a shader is keeping it around the camera by itself.
    const bool isSky = surface.state.cull == Cull::front &&
                       (!surface.summary.knowsModel || item.bounds.touches({frame.view.eye, frame.view.eye}));
    return frame.stage->appearances[frame.stage->appearanceOfObject[item.object]].castsShadow.orElse(!isSky);
}

void addStudioLights(const View& view, std::vector<PlacedLight>& lights) {
    const Mat3 toWorld = glm::transpose(Mat3(view.view));
    const auto add = [&](const Vec3& from, const Vec3& radiance) {
        lights.push_back({.radiance = radiance, .direction = toWorld * -glm::normalize(from)});
    };
    add({-0.55, 0.6, 0.7}, Vec3(1, 0.97, 0.92) * 1.9);   // Key
    add({0.85, 0.25, -0.45}, Vec3(0.88, 0.94, 1) * 0.8); // Rim
}

void addShadowViews(Frame& frame) {
    std::vector<View>& views = frame.shadowViews;
    views.clear();
    for (const bool points : {false, true})
        for (PlacedLight& light : frame.lights) {
            if (!light.castsShadow || (light.type == LightType::point) != points ||
                views.size() >= frame.stage->shadowCount)
                continue;
            light.shadowPass = static_cast<int>(views.size());
            if (!points)
                views.push_back(singleShadowView(light, frame));
            for (int face = 0; points && face < 6; ++face)
                views.push_back(coneView(light.position, Mat3(face % 2 == 0 ? 1 : -1)[face / 2], 90, frame));
        }
}

double meteredLampScale(const Frame& frame) {
    constexpr double wellLit = 2.5;
    constexpr double dazzling = 20;
    std::vector<double> levels;
    for (const Item& item : frame.items) {
        if (item.bounds.empty())
            continue;
        double& level = levels.emplace_back(0);
        for (const PlacedLight& lamp : frame.lights | std::views::drop(frame.scene->lights.size())) {
            const double distance = std::max(
                {glm::distance(lamp.position, item.bounds.centre()), item.bounds.radius() / 2, 1e-9});
            if (lamp.type == LightType::directional)
                level += lamp.intensity;
            else if (lamp.range <= 0 || distance < lamp.range)
                level += lamp.intensity / (distance * distance);
        }
    }
    if (levels.empty())
        return 1;
    const auto middle = levels.begin() + std::ssize(levels) / 2;
    std::ranges::nth_element(levels, middle);
    return *middle > dazzling ? wellLit / *middle : 1;
}

} // namespace diorama
