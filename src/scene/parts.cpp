#include "scene/parts.hpp"

#include "scene/path.hpp"

#include <fmt/format.h>

#include <utility>
#include <variant>

namespace diorama {
namespace {

/// Makes the material that is one with the keys of another laid over it. Whatever drives a key of either goes
/// on driving it there.
class MaterialMixer {
public:
    explicit MaterialMixer(Scene& scene) : scene_(scene) {
        PathResolver paths(scene);
        std::map<const Material*, int> indices;
        for (const Named<Material>& entry : scene.materials)
            indices.emplace(&entry.value, static_cast<int>(indices.size()));
        const auto note = [&](const Slot& slot, const std::variant<Track, FormulaSource>& source) {
            if (const auto found = indices.find(slot.material); found != indices.end())
                drivers_[found->second].push_back({std::string(slot.afterMaterial), source});
        };
        for (Track& track : scene.animation.tracks)
            if (const Slot slot = paths.follow(track.target, track.scope); indices.contains(slot.material)) {
                note(slot, track); // First, since the slot refers to the target's text.
                // A path through an object would lead to the material that the object is about to get.
                if (slot.lastObject)
                    track.target =
                        fmt::format("materials.@{}.{}", indices.at(slot.material), slot.afterMaterial);
            }
        for (const FormulaSource& formula : scene.formulas)
            if (const Slot slot = paths.follow(formula.target); slot.material)
                note(slot, formula);
    }

    Reference<Material> mix(Reference<Material> under, Reference<Material> over) {
        if (!under || !over)
            return over ? over : under;
        const auto [known, isNew] =
            mixed_.try_emplace({under.index, over.index}, static_cast<int>(scene_.materials.size()));
        if (isNew)
            add(under.index, over.index);
        return {known->second};
    }

private:
    struct Driver {
        std::string path; ///< From the material on.
        std::variant<Track, FormulaSource> source;

        bool drives(std::string_view key) const {
            std::string_view rest = path;
            return takeName(rest, key);
        }
    };

    void add(int under, int over) {
        Named<Material> top = scene_.materials[over];
        Named<Material> result = scene_.materials[under];
        std::vector<const void*> topMembers;
        auto list = [&](const Key& /*key*/, const auto& member) { topMembers.push_back(&member); };
        declareKeys(list, top.value);

        std::vector<Driver> drivers;
        std::size_t next = 0;
        auto choose = [&]<class T>(const Key& key, T& member) {
            const auto drivesKey = [&](const Driver& driver) { return driver.drives(key.name); };
            const bool isGiven = top.value.gives(key.name) || std::ranges::any_of(drivers_[over], drivesKey);
            if (const void* own = topMembers[next++]; isGiven)
                member = *static_cast<const T*>(own);
            std::ranges::copy_if(drivers_[isGiven ? over : under], std::back_inserter(drivers), drivesKey);
        };
        declareKeys(choose, result.value);

        const FinishKeys& own = top.value.variesByCopy;
        FinishKeys& varies = result.value.variesByCopy;
        varies = {varies.color || own.color, varies.metallic || own.metallic,
                  varies.roughness || own.roughness, varies.emissive || own.emissive};
        result.value.layers.push_back(top.value.json);
        std::ranges::copy(top.value.layers, std::back_inserter(result.value.layers));
        if (top.value.isCustom())
            result.value.scope = top.value.scope;
        const auto index = static_cast<int>(scene_.materials.size());
        scene_.materials.push_back({"", std::move(result.value), result.json});
        for (Driver& driver : drivers) {
            std::visit(
                [&](auto& source) { source.target = fmt::format("materials.@{}.{}", index, driver.path); },
                driver.source);
            if (const Track* track = std::get_if<Track>(&driver.source))
                scene_.animation.tracks.push_back(*track);
            else
                scene_.formulas.push_back(std::get<FormulaSource>(driver.source));
        }
        drivers_[index] = std::move(drivers);
    }

    Scene& scene_;
    std::map<int, std::vector<Driver>> drivers_;
    std::map<std::pair<int, int>, int> mixed_;
};

class PartApplier {
public:
    PartApplier(Scene& scene, Diagnostics& diagnostics) : scene_(scene), diagnostics_(diagnostics) {}

    /// The innermost scenes first, so that an outer one has the last word.
    void apply(std::vector<Object>& objects) {
        for (Object& object : objects) {
            apply(object.children);
            if (object.usedFile > 0)
                applyToScene(object);
            else
                for (Named<PartChange>& part : object.parts)
                    if (part.value.material)
                        part.value.material = mix(object.material, part.value.material);
        }
    }

private:
    /// Must be made before any material is replaced. Most scenes never need it.
    MaterialMixer& mixer() { return mixer_ ? *mixer_ : mixer_.emplace(scene_); }

    Reference<Material> mix(Reference<Material> under, Reference<Material> over) {
        return mixer().mix(under, over);
    }

    void handDown(const Object& user, std::span<Object> objects) {
        if (user.material)
            mixer();
        forEachObject(objects, [&](Object& object) {
            object.castShadow = user.castShadow.given ? user.castShadow : object.castShadow;
            if (!user.material)
                return;
            object.material = user.material;
            object.amendsModel = false;
            for (Named<PartChange>& part : object.parts)
                part.value.material = {};
        });
    }

    /// An object with no model of its own stands for those under it.
    void amend(Object& object, Reference<Material> material) {
        if (!object.model || object.usedFile > 0) {
            for (Object& child : object.children)
                amend(child, material);
            return;
        }
        object.amendsModel = object.amendsModel || !object.material;
        object.material = mix(object.material, material);
        for (Named<PartChange>& part : object.parts)
            if (part.value.material)
                part.value.material = mix(part.value.material, material);
    }

    void link(Object& object, const Object& user, std::size_t entry) {
        (object.changedBy ? *object.changedBy : object.changedBy.emplace()).push_back({user.id, entry});
        if (const Reference<Material> material = user.parts[entry].value.material)
            amend(object, material);
    }

    void applyToScene(Object& user) {
        const SceneFile& file = scene_.files[user.usedFile];
        const std::vector<Object*> objects = usedObjectsOf(user);
        std::vector<std::vector<Object*>> named;
        for (const Named<PartChange>& part : user.parts)
            named.push_back(objectsCalled(part, file, objects));
        handDown(user, file.objects.of(user.children));
        // An object's own name has the last word over its material's, in whatever order they are written.
        for (const bool byOwnName : {false, true})
            for (std::size_t entry = 0; entry < named.size(); ++entry)
                for (Object* object : named[entry])
                    if (equalIgnoringCase(object->name.substr(file.prefix.size()), user.parts[entry].name) ==
                        byOwnName)
                        link(*object, user, entry);
    }

    std::vector<Object*> objectsCalled(const Named<PartChange>& part, const SceneFile& file,
                                       const std::vector<Object*>& objects) {
        std::vector<Object*> found;
        std::vector<std::string> names;
        for (Object* object : objects)
            if (equalIgnoringCase(names.emplace_back(object->name.substr(file.prefix.size())), part.name))
                found.push_back(object);
        bool isKnown = !found.empty();
        for (const Named<int>& material : file.materials)
            if (equalIgnoringCase(names.emplace_back(material.name), part.name) &&
                !std::exchange(isKnown, true))
                std::ranges::copy_if(objects, std::back_inserter(found), [&](const Object* object) {
                    return object->material.index == material.value;
                });
        if (!isKnown)
            diagnostics_.error(Code::unknownName, placeOfName(part),
                               fmt::format("that scene has no object or material \"{}\"", part.name),
                               listNames(part.name, names));
        return found;
    }

    Scene& scene_;
    Diagnostics& diagnostics_;
    std::optional<MaterialMixer> mixer_;
};

} // namespace

void applyParts(Scene& scene, Diagnostics& diagnostics) {
    PartApplier(scene, diagnostics).apply(scene.objects);
}

std::vector<Object*> usedObjectsOf(Object& user) {
    std::vector<Object*> objects;
    forEachObject(user.children, [&](Object& object) {
        if (object.file == user.usedFile)
            objects.push_back(&object);
    });
    return objects;
}

Location placeOfName(const Named<PartChange>& part) {
    return part.json->isObject() ? part.json->keyLocation() : part.json->location();
}

} // namespace diorama
