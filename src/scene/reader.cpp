#include "scene/reader.hpp"

#include "base/files.hpp"
#include "base/text.hpp"
#include "scene/captions.hpp"
#include "scene/includes.hpp"
#include "scene/parts.hpp"
#include "scene/relations.hpp"
#include "scene/scene_reader.hpp"
#include "scene/settings.hpp"
#include "scene/track_reach.hpp"
#include "scene/validate.hpp"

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

} // namespace

bool SceneReader::read(const Json& json, const Key& key, FileName& file) {
    if (ValueReader::read(json, key, file) && isSetting(json))
        scene_.filesInSettings.push_back(file);
    return static_cast<bool>(file);
}

bool SceneReader::read(const Json& json, const Key& key, FontChoice& font) {
    const bool isFile = contains(json.string, "/") ||
                        isOneOf(extensionOf(trimmed(json.string)), ".ttf .otf .ttc .otc .woff .woff2 .pfb");
    return isFile ? read(json, key, font.file) : read(json, key, font.name);
}

bool SceneReader::read(const Json& json, const Key& key, TextureSource& texture) {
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

bool SceneReader::read(const Json& json, const Key& key, ModelSource& model) {
    model.json = &json;
    const bool isPath = json.string.find_first_of("./\\") != std::string::npos;
    if (!(!json.isString() ? readMembers(json, key, model)
          : isPath         ? read(json, key, model.file)
                           : read(json, key, model.shape)))
        return false;
    if (model.file && isOneOf(extensionOf(model.file.path), ".json .jsonc")) {
        const std::shared_ptr<const Document> other = sceneAt(model.file);
        model.isScene = !other || !has(&other->root, "asset"); // Every glTF has that key.
    }
    return true;
}

int SceneReader::addModel(const Json& json, const Key& key) {
    // Objects that write the same thing share one model.
    const std::pair written(json.source, hashBytes(isInEach_ ? plainJson(json) : json.spelling()));
    if (const auto known = sharedModels_.find(written); known != sharedModels_.end())
        return known->second;
    const std::size_t formulasBefore = scene_.fixedFormulas.size();
    int index = -1;
    if (ModelSource model; read(json, key, model)) {
        index = static_cast<int>(scene_.models.size());
        scene_.models.push_back({"", std::move(model), &json});
    }
    if (scene_.fixedFormulas.size() == formulasBefore)
        sharedModels_[written] = index;
    return index;
}

bool SceneReader::read(const Json& json, const Key& key, Dictionary<ModelSource>& models) {
    return forEachEntry(json, key, limits::objects, [&](const Json& member) {
        if (scope.file > 0) { // Its names are its own.
            names_.models.add(member.key, addModel(member, {member.key}));
            return;
        }
        const Trail::Step step = trail.root("models", models.size());
        names_.models.add(member.key, static_cast<int>(models.size()));
        models.push_back({member.key, {}, &member});
        read(member, {member.key}, models.back().value);
    });
}

bool SceneReader::read(const Json& json, const Key& key, Reference<ModelSource>& reference) {
    reference.index = json.isString() ? names_.models.find(json.string) : -1;
    if (!reference)
        reference.index = addModel(json, key);
    return static_cast<bool>(reference);
}

/// One with a name is added even if it cannot be read, so that what refers to it is not blamed too.
int SceneReader::addMaterial(const Json& json, const Key& key, const std::string& name) {
    const Trail::Step step = trail.root("materials", scene_.materials.size());
    const std::size_t firstFormula = scene_.formulas.size();
    Material material{.scope = scope};
    if (!read(json, key, material) && name.empty())
        return -1;
    noteCopiedFormulas(material, firstFormula);
    scene_.materials.push_back({scope.file == 0 ? name : "", std::move(material), &json});
    return static_cast<int>(scene_.materials.size()) - 1;
}

bool SceneReader::read(const Json& json, const Key& key, Dictionary<Material>& /*materials*/) {
    return forEachEntry(json, key, limits::objects, [&](const Json& member) {
        const int index = addMaterial(member, {member.key}, member.key);
        names_.materials.add(member.key, index);
        if (scope.file > 0 && index >= 0)
            file().materials.push_back({member.key, index, &member});
    });
}

bool SceneReader::read(const Json& json, const Key& key, Reference<Material>& reference) {
    reference.index = json.isString() ? names_.materials.find(json.string) : addMaterial(json, key, "");
    if (reference || !json.isString())
        return static_cast<bool>(reference);
    std::vector<std::string> names;
    for (const Named<int>& material : file().materials)
        names.push_back(material.name);
    for (const Named<Material>& material : scene_.materials)
        if (!material.name.empty() && scope.file == 0)
            names.push_back(material.name);
    diagnostics.error(Code::unknownName, json.location(),
                      fmt::format("there is no material called \"{}\"", json.string),
                      suggestName(json.string, names));
    return false;
}

bool SceneReader::read(const Json& json, const Key& key, NamedCamera& named) {
    named.projection = scene_.projection;
    named.camera.json = named.projection.json = &json;
    return readMembers(json, key, named);
}

bool SceneReader::read(const Json& json, const Key& key, std::vector<Light>& lights) {
    const std::size_t first = lights.size();
    const bool isGood = readList(json, key, lights);
    file().lights = {first, lights.size() - first};
    for (Light& light : file().lights.of(lights))
        light.scope = scope;
    return isGood;
}

bool SceneReader::read(const Json& json, const Key& key, Animation& animation) {
    const bool isGood = readMembers(json, key, animation);
    for (Track& track : animation.tracks) {
        track.scope = scope;
        track.loop = has(track.json, "loop") ? track.loop : animation.loop;
    }
    return isGood;
}

bool SceneReader::forEachEntry(const Json& json, const Key& key, std::size_t most,
                               const std::function<void(const Json&)>& visit) {
    if (!json.isObject())
        return wrongType(json, key, "an object", R"({"name": ... })");
    if (!withinLimit(json, key, most))
        return false;
    reportDuplicates(json);
    for (const Json& member : json.items)
        if (!diagnostics.full() && !member.isNull())
            visit(member);
    return true;
}

bool SceneReader::withinLimit(const Json& json, const Key& key, std::size_t most) {
    if (json.items.size() > most)
        diagnostics.error(Code::limit, json.location(),
                          fmt::format("\"{}\" has {} entries, more than the limit of {}", key.name,
                                      json.items.size(), most),
                          "use fewer");
    return json.items.size() <= most;
}

/// In the file it may be meant for a later release. In a --set it can only be a mistake.
void SceneReader::reportUnknownKeys(const Json& json, const std::vector<std::string>& known) {
    for (const Json& member : json.items) {
        const auto matches = [&](const std::string& name) { return equalIgnoringCase(name, member.key); };
        if (unknownKeys_.size() < limits::diagnostics && std::ranges::none_of(known, matches) &&
            unknownKeys_.emplace(member.source, member.begin).second)
            diagnostics.add({isSetting(member) ? Severity::error : Severity::warning, Code::unknownKey,
                             member.keyLocation(), fmt::format("unknown key \"{}\"", member.key),
                             remedyForKey(member.key, known)});
    }
}

void SceneReader::readScene() {
    openScenes_.push_back(&sceneFile);
    readMembers(document_.root, {"the scene"}, scene_);
    std::ranges::move(usedTracks_, std::back_inserter(scene_.animation.tracks));
}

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

        FormulaCompiler compiler(scene, diagnostics);
        SceneReader(scene, *document, compiler, files, diagnostics).readScene();
        setComponents(scene, components, diagnostics);
        resolveRelations(scene, diagnostics);
        validateScene(scene, diagnostics);

        PathResolver paths(scene);
        addPartsOfTracks(scene, paths);
        compiler.compileAll(paths);
        addCaptions(scene, compiler, diagnostics);
        extendTracks(scene, paths, diagnostics);
        applyParts(scene, diagnostics);
        return scene;
    } catch (const InputError& error) {
        diagnostics.add(error.diagnostic);
        return {};
    }
}

} // namespace diorama
