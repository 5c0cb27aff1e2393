#include "frame/transform.hpp"

namespace diorama {
namespace {

/// Multiplying on the right by a turn about one axis mixes the other two columns.
template <int Axis>
void turnAbout(Mat3& matrix, const Vec4& degrees) {
    if (degrees[Axis] == 0)
        return;
    const double angle = toRadians(degrees[Axis]);
    const double cosine = std::cos(angle);
    const double sine = std::sin(angle);
    const Vec3 first = matrix[(Axis + 1) % 3];
    const Vec3 second = matrix[(Axis + 2) % 3];
    matrix[(Axis + 1) % 3] = first * cosine + second * sine;
    matrix[(Axis + 2) % 3] = second * cosine - first * sine;
}

/// The axes are constants so that the matrix stays in registers: this runs for every object of every frame.
template <int... Axes>
Mat3 eulerMatrix(const Vec4& degrees) {
    Mat3 matrix(1);
    (turnAbout<Axes>(matrix, degrees), ...);
    return matrix;
}

Mat3 rotationMatrix(const Rotation& rotation, RotationOrder order) {
    const Vec4& numbers = rotation.numbers;
    if (rotation.form == RotationForm::quaternion)
        return glm::mat3_cast(glm::normalize(Quat(numbers.w, Vec3(numbers))));
    if (rotation.form == RotationForm::axisAngle)
        return glm::mat3_cast(glm::angleAxis(toRadians(numbers.w), unitOr(Vec3(numbers), {0, 1, 0})));
    static constexpr std::array byOrder{eulerMatrix<0, 1, 2>, eulerMatrix<0, 2, 1>, eulerMatrix<1, 0, 2>,
                                        eulerMatrix<1, 2, 0>, eulerMatrix<2, 0, 1>, eulerMatrix<2, 1, 0>};
    return byOrder[static_cast<std::size_t>(order)](numbers);
}

} // namespace

Mat4 objectMatrix(const Object& object) {
    const Mat3 turn = rotationMatrix(object.rotation, object.rotationOrder);
    const Vec3& scale = object.scale.xyz;
    return {Vec4(turn[0] * scale.x, 0), Vec4(turn[1] * scale.y, 0), Vec4(turn[2] * scale.z, 0),
            Vec4(object.position, 1)};
}

Mat4 viewMatrix(const Viewpoint& viewpoint) {
    const Vec3 forward = unitOr(viewpoint.target - viewpoint.position, {0, 0, -1});
    Vec3 right = glm::cross(forward, unitOr(viewpoint.up, Vec3(0)));
    if (glm::length(right) < 1e-6) // Looking straight down, -Z is up the picture, as on a map.
        right = glm::cross(forward, std::abs(forward.y) > 0.9 ? Vec3(0, 0, forward.y) : Vec3(0, 1, 0));
    right = glm::normalize(right);
    return glm::translate(Mat4(glm::transpose(Mat3(right, glm::cross(right, forward), -forward))),
                          -viewpoint.position);
}

Mat4 changedMatrix(const Mat4& own, const PartChange& change) {
    Mat4 matrix =
        glm::scale(own * Mat4(rotationMatrix(change.rotation, RotationOrder::xyz)), change.scale.xyz);
    matrix[3] += Vec4(change.position, 0);
    return matrix;
}

Mat4 turnedTowards(const Mat4& own, const Vec3& way, const Vec3& up) {
    // A camera's +Z points away from what it looks at.
    Mat4 turned(glm::transpose(Mat3(viewMatrix({way, Vec3(0), up}))) * Mat3(own));
    turned[3] = own[3];
    return turned;
}

Mat4 perspectiveMatrix(double fovDegrees, double aspect, double near, double far) {
    const double f = 1 / std::tan(glm::radians(fovDegrees) / 2);
    return {Vec4(f / aspect, 0, 0, 0), Vec4(0, -f, 0, 0), Vec4(0, 0, far / (near - far), -1),
            Vec4(0, 0, near * far / (near - far), 0)};
}

Mat4 orthographicMatrix(double height, double aspect, double near, double far) {
    return {Vec4(2 / (height * aspect), 0, 0, 0), Vec4(0, -2 / height, 0, 0), Vec4(0, 0, 1 / (near - far), 0),
            Vec4(0, 0, near / (near - far), 1)};
}

Mat4 toOpenGlClip(const Mat4& projection) {
    return Mat4(Vec4(1, 0, 0, 0), Vec4(0, -1, 0, 0), Vec4(0, 0, 2, 0), Vec4(0, 0, -1, 1)) * projection;
}

} // namespace diorama
