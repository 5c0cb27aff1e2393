#include "scene/reader.hpp"

#include "base/files.hpp"
#include "base/text.hpp"
#include "scene/includes.hpp"
#include "scene/name_index.hpp"
#include "scene/relations.hpp"
#include "scene/settings.hpp"
#include "scene/validate.hpp"
#include "scene/value_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace diorama {
namespace {

/// An unknown key is misspelt, or is real but of another part of the scene.
std::string remedyForKey(const std::string& key, const std::vector<std::string>& known) {
    static const std::array<std::pair<std::string_view, std::vector<std::string>>, 8> owners{
        {{"an object", keyNamesOf<Object>()},
         {"\"projection\"", keyNamesOf<Projection>()},
         {"\"window\"", keyNamesOf<WindowSettings>()},
         {"an object's \"model\"", keyNamesOf<ModelSource>()},
         {"an object's \"material\"", keyNamesOf<Material>()},
         {"\"animation\"", keyNamesOf<Animation>()},
         {"a pass", keyNamesOf<PassSource>()},
         {"the top level", keyNamesOf<Scene>()}}};
    // What other tools call some keys.
    for (const auto& [ours, theirs] :
         {std::pair("position", "translation translate location pos eye"),
          std::pair("rotation", "rotate orientation euler"), std::pair("model", "mesh"),
          std::pair("color", "albedo diffuse basecolor"), std::pair("metallic", "metalness")})
        if (isOneOf(lowerCase(key), theirs) && std::ranges::count(known, ours) > 0)
            return fmt::format("did you mean \"{}\"?", ours);
    std::vector<std::string_view> places;
    for (const auto& [place, keys] : owners)
        if (std::ranges::count(keys, key) > 0)
            places.push_back(place);
    const std::optional<std::string> nearest = nearestName(key, known);
    if (places.empty() || (nearest && (contains(*nearest, key) || contains(key, *nearest))))
        return suggestName(key, known);
    return fmt::format("that key belongs in {}", fmt::join(places, " or "));
}

/// Reads the values that contain others, by following keys.hpp.
class SceneReader : public ValueReader {
public:
    SceneReader(Scene& scene, Diagnostics& sink) : ValueReader(sink, *scene.document), scene_(scene) {}

    using ValueReader::read;

    template <HasKeys T>
    bool read(const Json& json, const Key& key, T& value) {
        return readMembers(json, key, value);
    }

    template <class T>
    bool read(const Json& json, const Key& key, Automatic<T>& value) {
        return value.given = read(json, key, value.value);
    }

    template <class T>
    bool read(const Json& json, const Key& key, std::optional<T>& value) {
        if (!read(json, key, value.emplace()))
            value.reset();
        return value.has_value();
    }

    template <class T>
    bool read(const Json& json, const Key& key, std::shared_ptr<T>& value) {
        return read(json, key, *(value = std::make_shared<T>()));
    }

    template <class T>
    bool read(const Json& json, const Key& key, std::vector<T>& list) {
        if (!json.isArray())
            return wrongType(json, key, "a list", "[ ... ]");
        if (!withinLimit(json, key, mostOf<T>()))
            return false;
        if (std::is_same_v<T, Vec3> || std::is_same_v<T, Vec2> || std::is_same_v<T, Color>)
            if (!json.items.empty() && json.items[0].type == Json::Type::number)
                return wrongType(json.items[0], key, "a list for each vertex",
                                 std::is_same_v<T, Vec2> ? "[[0, 0], [1, 0], ...]"
                                                         : "[[0, 0, 0], [1, 0, 0], ...]");
        list.reserve(json.items.size());
        for (const Json& item : json.items)
            if (!diagnostics.full())
                read(item, key, list.emplace_back());
        return true;
    }

    template <class T>
    bool read(const Json& json, const Key& key, Dictionary<T>& dictionary) {
        if (!json.isObject())
            return wrongType(json, key, "an object", R"({"name": ... })");
        if (!withinLimit(json, key, mostOf<T>()))
            return false;
        reportDuplicates(json);
        for (const Json& member : json.items) {
            if (diagnostics.full() || member.isNull())
                continue;
            if constexpr (std::is_same_v<T, ModelSource> || std::is_same_v<T, Material>)
                (std::is_same_v<T, Material> ? materials_ : models_)
                    .add(member.key, static_cast<int>(dictionary.size()));
            dictionary.push_back({member.key, {}, &member});
            read(member, {member.key}, dictionary.back().value);
        }
        return true;
    }

    bool read(const Json& json, const Key& key, FileName& file) {
        if (ValueReader::read(json, key, file) && isSetting(json))
            scene_.filesInSettings.push_back(file);
        return static_cast<bool>(file);
    }

    bool read(const Json& json, const Key& key, Object& object) {
        object.id = scene_.objectCount++;
        if (static_cast<std::size_t>(scene_.objectCount) > limits::objects)
            throw InputError(Code::limit, json.location(),
                             fmt::format("the scene has more than the limit of {} objects", limits::objects),
                             "use \"grid\" for many copies");
        return readMembers(json, key, object);
    }

    bool read(const Json& json, const Key& key, TextureSource& texture) {
        texture.json = &json;
        if (json.isObject())
            return readMembers(json, key, texture);
        if (!read(json, key, texture.file))
            return false;
        // A file's name may start with a dollar too.
        if (json.string.starts_with('$') && !stampOf(matchCase(texture.file.path)).exists())
            texture = {.source = json.string, .json = &json};
        return true;
    }

    bool read(const Json& json, const Key& key, ModelSource& model) {
        model.json = &json;
        if (!json.isString())
            return readMembers(json, key, model);
        const bool isPath = json.string.find_first_of("./\\") != std::string::npos;
        return isPath ? read(json, key, model.file) : read(json, key, model.shape);
    }

    bool read(const Json& json, const Key& key, Reference<ModelSource>& reference) {
        reference.index = json.isString() ? models_.find(json.string) : -1;
        if (reference)
            return true;
        // Objects that write the same thing share one model.
        const auto [known, isNew] = inlineModels_.try_emplace(std::pair(json.source, json.spelling()), -1);
        if (isNew)
            known->second = addUnnamed(json, key, scene_.models);
        reference.index = known->second;
        return static_cast<bool>(reference);
    }

    bool read(const Json& json, const Key& key, Reference<Material>& reference) {
        reference.index =
            json.isString() ? materials_.find(json.string) : addUnnamed(json, key, scene_.materials);
        if (!reference && json.isString())
            diagnostics.error(Code::unknownName, json.location(),
                              fmt::format("there is no material called \"{}\"", json.string),
                              suggestName(json.string, materialNames()));
        return static_cast<bool>(reference);
    }

private:
    template <class T>
    static constexpr std::size_t mostOf() {
        if constexpr (std::is_same_v<T, Light>)
            return limits::lights;
        else if constexpr (std::is_same_v<T, KeyFrame>)
            return limits::keysPerTrack;
        else if constexpr (std::is_same_v<T, PassSource>)
            return limits::passes;
        else if constexpr (std::is_same_v<T, BufferSource>)
            return limits::buffers;
        else
            return HasKeys<T> ? limits::objects : limits::sceneValues;
    }

    std::vector<std::string> materialNames() const {
        std::vector<std::string> names;
        for (const Named<Material>& material : scene_.materials)
            if (!material.name.empty())
                names.push_back(material.name);
        return names;
    }

    bool withinLimit(const Json& json, const Key& key, std::size_t most) {
        if (json.items.size() > most)
            diagnostics.error(Code::limit, json.location(),
                              fmt::format("\"{}\" has {} entries, more than the limit of {}", key.name,
                                          json.items.size(), most),
                              "use fewer");
        return json.items.size() <= most;
    }

    template <class T>
    int addUnnamed(const Json& json, const Key& key, Dictionary<T>& dictionary) {
        T value;
        if (!read(json, key, value))
            return -1;
        dictionary.push_back({"", std::move(value), &json});
        return static_cast<int>(dictionary.size()) - 1;
    }

    template <class T>
    bool readMembers(const Json& json, const Key& key, T& value) {
        value.json = &json;
        if (!json.isObject())
            return wrongType(json, key, "an object",
                             fmt::format("{{\"{}\": ... }}", keyNamesOf<T>().front()));
        std::size_t recognised = 0;
        auto readKey = [&](const Key& declared, auto& member) {
            const Json* first = nullptr;
            for (const Json& item : json.items) {
                if (!equalIgnoringCase(item.key, declared.name))
                    continue;
                ++recognised;
                if (first)
                    reportDuplicate(item, *first);
                else if (first = &item; !item.isNull())
                    read(item, declared, member);
            }
        };
        declareKeys(readKey, value);
        if (recognised < json.items.size())
            reportUnknownKeys(json, keyNamesOf<T>());
        return true;
    }

    /// In the file it may be meant for a later release. In a --set it can only be a mistake.
    void reportUnknownKeys(const Json& json, const std::vector<std::string>& known) {

        for (const Json& member : json.items) {
            const auto matches = [&](const std::string& name) { return equalIgnoringCase(name, member.key); };
            if (std::ranges::none_of(known, matches) && ++unknownKeys_ <= limits::diagnostics)
                diagnostics.add({isSetting(member) ? Severity::error : Severity::warning, Code::unknownKey,
                                 member.keyLocation(), fmt::format("unknown key \"{}\"", member.key),
                                 remedyForKey(member.key, known)});
        }
    }

    Scene& scene_;
    NameIndex models_;
    NameIndex materials_;
    std::map<std::pair<const SourceFile*, std::string_view>, int> inlineModels_;
    std::size_t unknownKeys_ = 0;
};

} // namespace

Scene readScene(const Source& source, std::span<const std::string> settings, Diagnostics& diagnostics,
                FileSet* files) {
    Scene scene;
    try {
        const auto document = std::make_shared<Document>(Document{parseJson(*source), {source}});
        if (files)
            spliceIncludes(*document, *files, diagnostics);
        const std::vector<Setting> components = spliceSettings(*document, settings, diagnostics);
        refuseNewerVersion(document->root);
        dropUnusedIncludes(*document);
        scene.document = document;
        SceneReader(scene, diagnostics).read(document->root, {"the scene"}, scene);
        setComponents(scene, components, diagnostics);
        resolveRelations(scene, diagnostics);
        validateScene(scene, diagnostics);
        return scene;
    } catch (const InputError& error) {
        diagnostics.add(error.diagnostic);
        return {};
    }
}

} // namespace diorama
