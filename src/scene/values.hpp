// The kinds of value that scene keys hold, beyond numbers, text and vectors.
#pragma once

#include "base/math.hpp"
#include "formula/program.hpp"
#include "scene/json.hpp"

#include <array>
#include <optional>

namespace diorama {

/// sRGB and alpha, each from 0 to 1.
struct Color {
    Vec4 rgba{1};
};

/// Three factors, which a file may write as one.
struct Extent {
    Vec3 xyz{1};
};

/// The same, of two.
struct Pair {
    Vec2 xy{0};
};

/// A boolean that can be animated, which is why it is held as a number.
struct Switch {
    double value = 1;

    explicit operator bool() const { return value != 0; }
};

/// Its program's inputs are 0 for the picture's width, 1 for its height, and then those of `fixed`.
struct SideFormula {
    formula::Program program;
    std::vector<double> fixed;
};

/// A width and a height, each in pixels, or else by a formula, or else as a share of the picture's.
struct Sides {
    glm::ivec2 pixels{0};
    Vec2 shares{0};
    std::array<std::optional<SideFormula>, 2> formulas;
};

struct ObjectName {
    std::string name;
    const Json* json = nullptr;
    int id = -1; ///< Found once the whole scene has been read.

    explicit operator bool() const { return id >= 0; }
};

/// What a camera looks at.
struct Aim {
    ObjectName object;
    std::optional<Vec3> point;
};

enum class RotationForm : std::uint8_t { euler, axisAngle, quaternion };

struct Rotation {
    Vec4 numbers{0}; ///< x, y, z in degrees; or the axis and its angle; or x, y, z, w.
    RotationForm form = RotationForm::euler;
};

/// A value that the program chooses unless the file gives it.
template <class T>
struct Automatic {
    T value{};
    bool given = false;

    T orElse(T chosen) const { return given ? value : chosen; }
};

/// A path, already resolved against the file that names it.
struct FileName {
    fs::path path;
    const Json* json = nullptr;

    explicit operator bool() const { return json != nullptr; }
};

/// One or the other.
struct FontChoice {
    FileName file;
    std::string name;
};

/// The value of a key frame, a rate or a uniform. What it means depends on where it goes.
struct Numbers {
    enum class Kind : std::uint8_t { plain, color, axisAngle, quaternion, boolean, name };

    std::vector<double> list;
    Kind kind = Kind::plain;
    std::string name; ///< The text, where a name may stand and the value is written as text.
};

/// The control points x1, y1, x2, y2 of a CSS timing curve.
struct Ease {
    Vec4 points{0, 0, 1, 1};
    bool holds = false; ///< The value waits, and jumps at the next key.
};

struct NamedEase {
    std::string_view name;
    std::array<double, 4> points;
    bool holds = false;
};

inline constexpr std::array<NamedEase, 6> namedEases{{{"linear", {0, 0, 1, 1}},
                                                      {"ease", {0.25, 0.1, 0.25, 1}},
                                                      {"ease-in", {0.42, 0, 1, 1}},
                                                      {"ease-out", {0, 0, 0.58, 1}},
                                                      {"ease-in-out", {0.42, 0, 0.58, 1}},
                                                      {"step", {0, 0, 1, 1}, true}}};

/// A string, or a number or boolean kept as text.
struct Word {
    std::string text;
    bool isNumber = false;
};

/// A camera's name, and what tracks and formulas change in its place.
struct CameraChoice {
    std::optional<Word> word;
    double index = -1; ///< In Scene::cameras, once the scene is loaded. Negative for none of those.
};

/// What "each" makes a copy for.
struct Repeats {
    int count = 0;
    int table = -1; ///< In Scene::data.
};

/// An object's "with". Its values become those of the parameters that they name.
struct ParameterValues {
    const Json* json = nullptr;
};

/// One member of an object whose keys the user chooses.
template <class T>
struct Named {
    std::string name;
    T value{};
    const Json* json = nullptr;
};

template <class T>
using Dictionary = std::vector<Named<T>>;

/// True for all of them, or a list of names.
struct Selection {
    bool all = false;
    std::vector<std::string> names;
    const Json* json = nullptr;

    explicit operator bool() const { return all || json != nullptr; }
};

/// Along x, y and z. A file may give fewer than three.
struct Threads {
    glm::ivec3 count{1};
};

struct UniformValue {
    Numbers numbers;
    std::string source; ///< "$mvp" or the like, in place of numbers.
    bool given = false; ///< A track or the panel has set it, so that it no longer follows the scene.
    int formula =
        -1; ///< In Scene::formulas, if it is all one formula. It has no numbers until that is compiled.
};

/// Structs and lists of colours are flattened into names such as "lights[0].color".
struct Uniforms {
    Dictionary<UniformValue> entries;
};

} // namespace diorama
