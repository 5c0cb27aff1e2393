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

/// Removes a step such as "@3" that is below `count`.
std::optional<std::size_t> takeAbsoluteStep(std::string_view& path, std::size_t count);

/// The numbers that a path names. Points into the scene, which must not move or grow meanwhile.
struct Slot {
    enum class Kind : std::uint8_t { plain, color, extent, rotation, boolean, camera };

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
    Numbers* list = nullptr;      ///< For a parameter or a uniform, whose width the file chooses.
    int listFormula = -1;         ///< In Scene::formulas, if such a list is all one formula.
    int parameter = -1;
    Object* lastObject = nullptr; ///< The last on the path, even where the path goes on into a material.
    std::string_view afterObject; ///< The rest of the path from there.
    std::string_view afterMaterial;
};

/// Besides the steps that a user writes, "@3" is entry 3 of the whole scene's list, or the object of that id.
class PathResolver {
public:
    explicit PathResolver(Scene& scene) : scene_(scene) {}

    /// Throws InputError, with no location.
    Slot resolve(std::string_view path, const NameScope& scope = {});

    /// The same, but a path that names nothing gives an empty slot.
    Slot find(std::string_view path, const NameScope& scope = {});

    /// The same, but the slot says how far the path led. It has numbers only if the whole path names some.
    Slot follow(std::string_view path, const NameScope& scope = {});

    /// Adds the entry of "parts" that a path names, and its material, if the file lacks them. `place` is
    /// where the path is written. Earlier slots are void after this.
    void addPartFor(std::string_view path, const NameScope& scope, const Json& place);

    /// Removes the object that the path starts with, if it starts with one.
    Object* takeObject(std::string_view& path, const NameScope& scope = {});

    Object& objectWithId(int id);

    /// To suggest after a failure; not all of them, if there are very many.
    std::vector<std::string> objectLabels(const NameScope& scope = {}) const;

private:
    class Walk;

    /// Removes an object's name, "#id" or index from the front of `path`.
    Object* takeObject(std::string_view& path, std::span<Object> siblings, const NameScope& scope);
    std::span<Object> topObjects(const NameScope& scope);
    /// Of an object's twins, the one in the copy that the scope is in.
    Object* twinIn(const NameScope& scope, Object& object);
    void indexNames();
    void indexMaterials();

    Scene& scene_;
    bool indexed_ = false;
    std::vector<NameIndex> objectNames_; ///< These two are by file.
    std::vector<std::vector<Object*>> objectsByNumber_;
    NameIndex materialNames_;
    std::vector<Object*> objectsById_;
};

} // namespace diorama
