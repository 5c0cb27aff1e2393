#include "frame/terms.hpp"

#include "scene/keys.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <utility>

namespace diorama {
namespace {

/// The intensity that shows white as white.
constexpr double fullIntensity = 3;

/// Above the camera's left shoulder.
PlacedLight defaultLight(const Frame& frame) {
    const Vec3 side = glm::normalize(Vec3(-0.55, 0.6, 0.7)) * Mat3(frame.view.view);
    const Vec3& target = frame.viewpoint.target;
    return {.radiance = Vec3(fullIntensity),
            .position = target + side * 2.0 * glm::distance(frame.view.eye, target),
            .direction = -side,
            .intensity = fullIntensity};
}

/// Calls `visit` on each light that the term could mean, in order.
void forEachCandidate(const Term& term, const Frame& frame, const auto& visit) {
    const bool hasOwn = !frame.stage->studioLights && !frame.lights.empty();
    const PlacedLight fallback = hasOwn ? PlacedLight() : defaultLight(frame);
    const std::span<const PlacedLight> lights = hasOwn ? frame.lights : std::span(&fallback, 1);
    const auto hasPlace = [&](const PlacedLight& light) {
        return (term.kindsInShader >> static_cast<int>(light.type) & 1) != 0;
    };
    for (const PlacedLight& light : lights)
        if (!term.kind || light.type == term.kind)
            visit(light);
    // Rather than leave the shader dark, the first light stands in for the first kind that it knows.
    if (term.kind && std::ranges::none_of(lights, hasPlace) &&
        std::countr_zero(term.kindsInShader) == static_cast<int>(*term.kind))
        visit(lights.front());
}

/// A directional light has no place, but a shader may want one.
Vec3 placeOf(const PlacedLight& light) {
    if (light.type != LightType::directional ||
        glm::dot(unitOr(light.position, Vec3(0)), light.direction) < -0.5)
        return light.position;
    return -light.direction * std::max(glm::length(light.position), 5.0);
}

/// So that the surface is about as bright as the built-in light would make it.
double strengthOf(const Term& term, const PlacedLight& light, const Item& item) {
    const double strength = term.isPhysical ? light.intensity : light.intensity / fullIntensity;
    const Vec3 offset = placeOf(light) - (item.bounds.empty() ? Vec3(0) : item.bounds.centre());
    const double squared = std::max(glm::dot(offset, offset), 1e-9);
    if (light.type == LightType::directional)
        return term.falloff == Term::Falloff::inverseSquare ? strength * squared : strength;
    return term.falloff != Term::Falloff::none ? strength
           : term.isPhysical                   ? strength / squared
                                               : std::min(strength, 1.0);
}

Vec3 encoded(const Term& term, const Vec3& color) {
    return term.isLinear ? color : linearToSrgb(color);
}

double coneOf(const Term& term, const PlacedLight& light) {
    const bool isOuter = term.quantity == Quantity::outerCone;
    if (light.type != LightType::spot) // Wide open, and the two differ since shaders divide by the gap.
        return term.cone == Term::Cone::cosine
                   ? (isOuter ? -2 : -1)
                   : (term.cone == Term::Cone::degrees ? 180 : pi) * (isOuter ? 1 : 0.99);
    const double angle = isOuter ? light.outerAngle : std::min(light.innerAngle, light.outerAngle * 0.999);
    return term.cone == Term::Cone::cosine    ? std::cos(angle)
           : term.cone == Term::Cone::degrees ? glm::degrees(angle)
                                              : angle;
}

Vec4 ofLight(const Term& term, const PlacedLight& light, const SourceContext& c) {
    using enum Quantity;
    const Mat4 toSpace = term.inViewSpace ? c.pass.view.view : Mat4(1);
    const Vec3 hue = encoded(term, light.intensity > 0 ? light.radiance / light.intensity : Vec3(0));
    const bool fades = light.type != LightType::directional && light.intensity > 0;
    switch (term.quantity) {
    case position: return toSpace * Vec4(placeOf(light), 1);
    case target: return toSpace * Vec4(placeOf(light) + light.direction, 1);
    case direction: return toSpace * Vec4(light.direction * term.scale, 0);
    case lightColor: return {hue * (term.hasIntensity ? 1 : strengthOf(term, light, c.item)), 1};
    case lightAmbient:
        return {Vec3(light.intensity > 0 ? term.scale * c.frame.scene->environment.intensity : 0), 1};
    case intensity: return Vec4(strengthOf(term, light, c.item));
    case attenuation: return fades ? Vec4(0, 0, 1, 0) : Vec4(1, 0, 0, 0);
    case constant: return Vec4(fades ? 0 : 1);
    case quadratic: return Vec4(fades ? 1 : 0);
    case innerCone:
    case outerCone: return Vec4(coneOf(term, light));
    case spotExponent: return Vec4(light.type == LightType::spot ? 1 : 1e-6); // pow(0, 0) is undefined.
    case range: return Vec4(light.range > 0 ? light.range : 1e6);
    case enabled: return Vec4(light.intensity > 0 ? 1 : 0);
    case type: return Vec4(static_cast<int>(light.type));
    default: return Vec4(0);
    }
}

/// Without a map, every point lands in front of all that is in one.
Mat4 toShadowMap(const Term& term, const SourceContext& c) {
    Mat4 matrix(Vec4(0), Vec4(0), Vec4(0), Vec4(0, 0, 0, 1));
    if (std::cmp_less(term.index, c.frame.stage->singleShadowCount))
        matrix = c.frame.shadowViews[term.index].projection * c.frame.shadowViews[term.index].view;
    // Y stays as it is, so that in either dialect xy * 0.5 + 0.5 is the place in the map.
    const Mat4 toOpenGlDepth(Vec4(1, 0, 0, 0), Vec4(0, 1, 0, 0), Vec4(0, 0, 2, 0), Vec4(0, 0, -1, 1));
    return c.surface.program->takesOpenGlClip(c.uniform.stage) ? toOpenGlDepth * matrix : matrix;
}

Vec4 ofLights(const Term& term, const SourceContext& c) {
    PlacedLight chosen{.position = {0, 1e3, 0}}; // Dark, and clear of any surface.
    int seen = 0;
    forEachCandidate(term, c.frame, [&](const PlacedLight& light) {
        if (seen++ == term.index)
            chosen = light;
    });
    return term.quantity == Quantity::count ? Vec4(std::min(seen, term.index)) : ofLight(term, chosen, c);
}

Vec4 ofSurface(const Term& term, const SourceContext& c) {
    using enum Quantity;
    const Finish finish = finishOf(c.frame, c.surface);
    const Vec3 base = encoded(term, finish.color);
    switch (term.quantity) {
    case color: return {base, finish.color.a};
    case ambient: return {base * term.scale, 1};
    case specular: return {glm::mix(Vec3(0.5), base, finish.metallic), 1};
    case emissive: return {encoded(term, finish.emissive), 1};
    case shininess:
        return Vec4(std::clamp(2 / std::pow(std::max(finish.roughness, 0.1), 4) - 2, 1.0, 1024.0));
    case metallic: return Vec4(finish.metallic);
    case roughness: return Vec4(finish.roughness);
    case opacity: return Vec4(finish.color.a);
    case near: return Vec4(c.pass.view.near);
    case far: return Vec4(c.pass.view.far);
    default: return {Vec3(term.scale), 1};
    }
}

} // namespace

Finish finishOf(const Frame& frame, const Surface& surface) {
    const ModelMaterial& own = surface.factors;
    if (!surface.material)
        return {own.color, own.emissive, std::clamp(own.metallic, 0.0, 1.0),
                std::clamp(own.roughness, 0.0, 1.0)};
    const Material& material = frame.scene->material(surface.material);
    const FinishKeys& inherits = surface.inherits;
    return {inherits.color ? own.color : Vec4(srgbToLinear(Vec3(material.color.rgba)), material.color.rgba.a),
            inherits.emissive ? own.emissive : srgbToLinear(Vec3(material.emissive.rgba)),
            std::clamp(inherits.metallic ? own.metallic : material.metallic, 0.0, 1.0),
            std::clamp(inherits.roughness ? own.roughness : material.roughness, 0.0, 1.0)};
}

Mat4 valueOf(const Term& term, const SourceContext& context) {
    if (term.quantity == Quantity::shadowMatrix)
        return toShadowMap(term, context);
    if (context.uniform.type.isMatrix())
        return Mat4(1);
    return {isOfLight(term.quantity) ? ofLights(term, context) : ofSurface(term, context), Vec4(0), Vec4(0),
            Vec4(0)};
}

std::string describe(const Term& term) {
    using enum Quantity;
    std::string name(
        wordAt("position direction target colour ambient_term intensity attenuation constant_attenuation "
               "linear_attenuation "
               "quadratic_attenuation inner_cone outer_cone exponent range presence type number matrix "
               "colour ambient_colour specular_colour emission shininess metallic roughness opacity "
               "near_plane far_plane",
               static_cast<std::size_t>(std::min(term.quantity, far))));
    std::ranges::replace(name, '_', ' ');
    const std::string kind = term.kind ? fmt::format("{} ", keywordOf(*term.kind)) : "";
    switch (term.quantity) {
    case fixed: return "the usual value";
    case count: return fmt::format("the number of {}lights", kind);
    case shadowMatrix: return fmt::format("the matrix of shadow map {}", term.index);
    case near:
    case far: return "the camera's " + name;
    default:
        return isOfLight(term.quantity)
                   ? fmt::format("the {} of {}light {}{}", name, kind, term.index,
                                 term.inViewSpace && term.quantity <= target ? " in view space" : "")
                   : "the surface's " + name;
    }
}

} // namespace diorama
