// The vector types. Scene maths is in doubles; floats appear only in what the GPU reads.
#pragma once

#include <glm/glm.hpp>
#include <glm/gtc/matrix_transform.hpp>
#include <glm/gtc/quaternion.hpp>
#include <glm/gtc/type_ptr.hpp>

#include <cmath>
#include <limits>
#include <numbers>

namespace diorama {

using Vec2 = glm::dvec2;
using Vec3 = glm::dvec3;
using Vec4 = glm::dvec4;
using Mat3 = glm::dmat3;
using Mat4 = glm::dmat4;
using Quat = glm::dquat;

inline constexpr double pi = std::numbers::pi;
inline constexpr double infinity = std::numeric_limits<double>::infinity();

/// A picture's size in pixels.
struct Size {
    int width = 0;
    int height = 0;

    double aspect() const { return static_cast<double>(width) / height; }
    std::size_t pixels() const { return static_cast<std::size_t>(width) * static_cast<std::size_t>(height); }
    bool operator==(const Size&) const = default;
};

/// Whole turns are removed first, so that a huge angle is as exact as a small one.
inline double toRadians(double degrees) {
    return (degrees - 360 * std::trunc(degrees / 360)) * (pi / 180);
}

/// `value` modulo `period`, never negative.
inline double wrapped(double value, double period) {
    const double rest = std::fmod(value, period);
    return rest < 0 ? rest + period : rest;
}

inline Vec3 unitOr(const Vec3& vector, const Vec3& fallback) {
    const double length = glm::length(vector);
    return length > 0 && std::isfinite(length) ? vector / length : fallback;
}

inline Vec3 transformPoint(const Mat4& matrix, const Vec3& point) {
    return Vec3(matrix * Vec4(point, 1));
}

/// The inverse transpose up to a positive factor. Unlike the inverse, it exists for a flattening scale.
inline Mat3 normalTransform(const Mat3& m) {
    const Mat3 cofactors(glm::cross(m[1], m[2]), glm::cross(m[2], m[0]), glm::cross(m[0], m[1]));
    return glm::dot(m[0], cofactors[0]) < 0 ? -cofactors : cofactors;
}

inline Vec3 srgbToLinear(const Vec3& color) {
    return glm::mix(color / 12.92, glm::pow((glm::max(color, 0.0) + 0.055) / 1.055, Vec3(2.4)),
                    glm::greaterThan(color, Vec3(0.04045)));
}

/// An axis-aligned box, empty until something is added.
struct Box {
    Vec3 min{infinity};
    Vec3 max{-infinity};

    bool empty() const { return !(min.x <= max.x); }
    Vec3 centre() const { return (min + max) * 0.5; }
    Vec3 size() const { return max - min; }
    double radius() const { return glm::length(size()) * 0.5; }

    Vec3 corner(int index) const {
        return {(index & 1) != 0 ? max.x : min.x, (index & 2) != 0 ? max.y : min.y,
                (index & 4) != 0 ? max.z : min.z};
    }

    void add(const Vec3& point) { add(Box{point, point}); }

    void add(const Box& other) {
        min = glm::min(min, other.min);
        max = glm::max(max, other.max);
    }

    bool touches(const Box& other) const {
        return glm::all(glm::lessThanEqual(min, other.max)) && glm::all(glm::lessThanEqual(other.min, max));
    }

    double distanceTo(const Vec3& point) const { return glm::length(point - glm::clamp(point, min, max)); }

    /// The box around this one after an affine transform.
    Box transformed(const Mat4& m) const {
        const Vec3 mid = centre();
        const Vec3 half = size() * 0.5;
        const Vec3 moved = Vec3(m[0]) * mid.x + Vec3(m[1]) * mid.y + Vec3(m[2]) * mid.z + Vec3(m[3]);
        const Vec3 reach =
            glm::abs(Vec3(m[0])) * half.x + glm::abs(Vec3(m[1])) * half.y + glm::abs(Vec3(m[2])) * half.z;
        return {moved - reach, moved + reach};
    }
};

inline Vec3 linearToSrgb(const Vec3& light) {
    return glm::mix(light * 12.92, 1.055 * glm::pow(glm::max(light, 0.0), Vec3(1 / 2.4)) - 0.055,
                    glm::greaterThan(light, Vec3(0.0031308)));
}

} // namespace diorama
