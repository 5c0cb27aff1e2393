// The path language: "objects.box.position.x" names a value, for tracks, --set and the panel.
#pragma once

#include "scene/keys.hpp"
#include "scene/name_index.hpp"

#include <span>

namespace diorama {

/// Removes the first step from a path. "a.b" and "a[b]" are the same two steps.
std::string_view takeStep(std::string_view& path);

/// Removes `name`, which may itself hold dots, if the path starts with it.
bool takeName(std::string_view& path, std::string_view name);

/// A step that is a whole number below `count`.
std::optional<std::size_t> indexStep(std::string_view step, std::size_t count);

/// The numbers that a path names. Points into the scene, which must not move or grow meanwhile.
struct Slot {
    enum class Kind : std::uint8_t { plain, color, extent, rotation };

    std::span<double> numbers;
    Kind kind = Kind::plain;
    bool isComponent = false;
    Key key;
    const void* member = nullptr; ///< The one that `key` declares.
    std::string_view uniform;     ///< What follows "uniforms" in the path, if the path has that key.
    std::string text;             ///< As JSON, where the whole path names a key that holds no numbers.
    bool* given = nullptr;        ///< For a value that is automatic until it is given.
    Rotation* rotation = nullptr; ///< For Kind::rotation.
    Object* object = nullptr;     ///< The object that it belongs to, if any.
    Material* material = nullptr; ///< The material that it belongs to, if any.
};

class PathResolver {
public:
    explicit PathResolver(Scene& scene) : scene_(scene) {}

    /// Throws InputError, with no location.
    Slot resolve(std::string_view path);

    /// The same, but a path that names nothing gives an empty slot.
    Slot find(std::string_view path);

    /// The same, but the slot says how far the path led. It has numbers only if the whole path names some.
    Slot follow(std::string_view path);

    /// Removes the object that the path starts with, if it starts with one.
    Object* takeObject(std::string_view& path);

    /// To suggest after a failure; not all of them, if there are very many.
    std::vector<std::string> objectLabels() const;

private:
    class Walk;

    /// Removes an object's name, "#id" or index from the front of `path`.
    Object* takeObject(std::string_view& path, std::vector<Object>& siblings);
    void indexNames();

    Scene& scene_;
    bool indexed_ = false;
    NameIndex objectNames_;
    NameIndex materialNames_;
    std::vector<Object*> objectsById_;
};

/// By its name, or else by its place.
std::string pathOfPass(const Scene& scene, const PassSource& pass);

} // namespace diorama
