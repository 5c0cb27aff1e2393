// Reads the values that contain others, by following keys.hpp. Objects are read in object_reader.cpp, other
// scenes in nested_reader.cpp, and parameters and tables in data_reader.cpp.
#pragma once

#include "scene/name_index.hpp"
#include "scene/value_reader.hpp"

#include <set>

namespace diorama {

class SceneReader : public ValueReader {
public:
    /// Without `files`, no other file is read.
    SceneReader(Scene& scene, Document& document, FormulaCompiler& compiler, FileSet* files,
                Diagnostics& sink)
        : ValueReader(sink, document, &compiler), scene_(scene), document_(document), files_(files) {}

    /// Throws InputError if it cannot go on.
    void readScene();

private:
    /// Which of a struct's keys to read.
    struct KeyChoice {
        std::string_view names;
        bool areWanted;
    };

    /// What the file that is being read calls its models and materials.
    struct FileNames {
        NameIndex models;
        NameIndex materials;
        int nextNumber = 0;
    };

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
    bool read(const Json& json, const Key& key, Boxed<T>& value) {
        if (!read(json, key, value.emplace()))
            value.reset();
        return static_cast<bool>(value);
    }

    template <class T>
    bool read(const Json& json, const Key& key, std::vector<T>& list) {
        return readList(json, key, list);
    }

    template <class T>
    bool read(const Json& json, const Key& key, Dictionary<T>& dictionary) {
        return forEachEntry(json, key, mostOf<T>(), [&](const Json& member) {
            const Trail::Step step = trail.entry(dictionary.size());
            dictionary.push_back({member.key, {}, &member});
            read(member, {member.key}, dictionary.back().value);
        });
    }

    // reader.cpp
    bool read(const Json& json, const Key& key, FileName& file);
    bool read(const Json& json, const Key& key, FontChoice& font);
    bool read(const Json& json, const Key& key, TextureSource& texture);
    bool read(const Json& json, const Key& key, ModelSource& model);
    bool read(const Json& json, const Key& key, Dictionary<ModelSource>& models);
    bool read(const Json& json, const Key& key, Reference<ModelSource>& reference);
    bool read(const Json& json, const Key& key, Dictionary<Material>& materials);
    bool read(const Json& json, const Key& key, Reference<Material>& reference);
    bool read(const Json& json, const Key& key, NamedCamera& named);
    bool read(const Json& json, const Key& key, std::vector<Light>& lights);
    bool read(const Json& json, const Key& key, Animation& animation);
    int addModel(const Json& json, const Key& key);
    int addMaterial(const Json& json, const Key& key, const std::string& name);
    bool forEachEntry(const Json& json, const Key& key, std::size_t most,
                      const std::function<void(const Json&)>& visit);
    bool withinLimit(const Json& json, const Key& key, std::size_t most);
    void reportUnknownKeys(const Json& json, const std::vector<std::string>& known);

    // object_reader.cpp
    bool read(const Json& json, const Key& key, std::vector<Object>& objects);
    bool read(const Json& json, const Key& key, Repeats& repeats);
    void readObject(const Json& json, const Key& key, std::size_t copy, Object& object);
    void addTwins(const Key& key, std::size_t original, std::vector<Object>& objects);
    const Json* withFieldsFilled(const Json& json);
    bool fillFields(Json& json);
    void noteCopiedFormulas(Material& material, std::size_t firstFormula);
    void makeTwinsAround();

    // nested_reader.cpp
    std::shared_ptr<const Document> sceneAt(const FileName& file);
    void readUsedScene(Object& user);
    void readUsedKeys(const Json& root, Object& user, const NameScope& outer);
    std::string prefixFor(const Object& user);

    // data_reader.cpp
    bool read(const Json& json, const Key& key, Dictionary<Parameter>& parameters);
    bool read(const Json& json, const Key& key, DataSource& data);
    bool read(const Json& json, const Key& key, Dictionary<DataSource>& tables);
    bool read(const Json& json, const Key& key, std::vector<KeyFrame>& keys);
    void readParameterValue(const Json& json, std::size_t index);
    void readWith(const Json& with, const NameScope& outer);
    void readKeysFromTable(const Json& json, std::vector<KeyFrame>& keys);
    int tableAt(const Json& name);

    SceneFile& file() { return scene_.files[scope.file]; }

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

    /// Adds to the list.
    template <class T>
    bool readList(const Json& json, const Key& key, std::vector<T>& list) {
        if (!json.isArray())
            return wrongType(json, key, "a list", "[ ... ]");
        if (!withinLimit(json, key, mostOf<T>()))
            return false;
        if (std::is_same_v<T, Vec3> || std::is_same_v<T, Vec2> || std::is_same_v<T, Color>)
            if (!json.items.empty() && json.items[0].type == Json::Type::number)
                return wrongType(json.items[0], key, "a list for each vertex",
                                 std::is_same_v<T, Vec2> ? "[[0, 0], [1, 0], ...]"
                                                         : "[[0, 0, 0], [1, 0, 0], ...]");
        if (list.empty())
            list.reserve(json.items.size());
        for (const Json& item : json.items)
            if (!diagnostics.full()) {
                const Trail::Step step =
                    std::is_same_v<T, Light> ? trail.root("lights", list.size()) : trail.entry(list.size());
                read(item, key, list.emplace_back());
            }
        return true;
    }

    /// Unknown keys are reported unless the choice is of only some keys.
    template <class T>
    bool readMembers(const Json& json, const Key& key, T& value, const KeyChoice& choice = {}) {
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
                if (isOneOf(declared.name, choice.names) != choice.areWanted)
                    continue;
                if (first) {
                    reportDuplicate(item, *first);
                    continue;
                }
                first = &item;
                const bool hasFields =
                    std::is_same_v<T, Object> && isInEach_ && isOneOf(declared.name, "name model material");
                if (const Json* filled = hasFields ? withFieldsFilled(item) : &item;
                    filled && !item.isNull()) {
                    const Trail::Step step = trail.key(declared.name);
                    read(*filled, declared, member);
                }
            }
        };
        declareKeys(readKey, value);
        if (recognised < json.items.size() && !choice.areWanted)
            reportUnknownKeys(json, keyNamesOf<T>());
        return true;
    }

    Scene& scene_;
    Document& document_;
    FileSet* files_;
    FileNames names_;
    bool isInEach_ = false;
    std::vector<const Json*> copiedObjects_; ///< Those around what is being read that make copies.
    std::vector<const Object*> openObjects_; ///< All that are being read.
    std::vector<const SourceFile*> openScenes_;
    std::vector<Track> usedTracks_; ///< Of the scenes that are used as models.
    std::set<std::string> prefixes_;
    std::map<std::pair<const SourceFile*, Hash>, int> sharedModels_;
    std::map<const Json*, std::shared_ptr<const Table>> tables_;
    std::set<std::pair<const SourceFile*, std::uint32_t>> unknownKeys_;
};

} // namespace diorama
