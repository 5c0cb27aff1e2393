// A scene file that is an object's model. Each use of it is read into the scene's own lists.
#include "scene/includes.hpp"
#include "scene/scene_reader.hpp"

#include <fmt/ranges.h>

#include <utility>

namespace diorama {

/// Null after reporting why, or if no file may be read.
std::shared_ptr<const Document> SceneReader::sceneAt(const FileName& file) {
    if (files_ == nullptr)
        return nullptr;
    const auto [known, isNew] = document_.scenes.try_emplace(identityOf(file.path));
    if (!isNew)
        return known->second;
    try {
        const Source source = files_->readText(file.path, limits::sceneBytes, diagnostics);
        const auto other = std::make_shared<Document>(Document{parseJson(*source), {source}});
        if (!other->root.isObject())
            throw InputError(Code::wrongType, other->root.location(),
                             "a JSON file that is a model must be a scene",
                             R"(write it like {"objects": [ ... ]}; a table belongs in "data")");
        refuseNewerVersion(other->root);
        spliceIncludes(*other, *files_, diagnostics);
        dropUnusedIncludes(*other);
        known->second = other;
    } catch (InputError& error) {
        if (!error.diagnostic.location.file)
            error.diagnostic.location = file.json->location();
        diagnostics.add(error.diagnostic);
    }
    return known->second;
}

std::string SceneReader::prefixFor(const Object& user) {
    const std::string label = labelOf(user);
    const std::size_t copy = scope.copies < 0 ? 0 : scene_.copies[scope.copies].first;
    for (const std::string& prefix : {label + '/', fmt::format("{}[{}]/", label, copy)})
        if (prefixes_.insert(prefix).second)
            return prefix;
    return fmt::format("{}[@{}]/", label, user.id);
}

/// Its camera, background and passes are for looking at it alone, and are left out with their tracks.
void SceneReader::readUsedKeys(const Json& root, Object& user, const NameScope& outer) {
    const auto readKey = [&](std::string_view name, auto& member) {
        if (has(&root, name))
            read(*root.find(name), {name}, member);
    };
    readKey("params", scene_.params);
    if (user.with.json)
        readWith(*user.with.json, outer);
    readKey("data", scene_.data);
    readKey("models", scene_.models);
    readKey("materials", scene_.materials);
    const bool isInWorld = std::ranges::none_of(openObjects_, &Object::overlay);
    if (isInWorld)
        readKey("lights", scene_.lights);
    const std::size_t ownChildren = user.children.size();
    readKey("objects", user.children);
    file().objects = {ownChildren, user.children.size() - ownChildren};

    Animation animation;
    readKey("animation", animation);
    file().duration = animation.duration.value;
    for (Track& track : animation.tracks) {
        std::string_view rest = trimmed(track.target);
        const std::string list = lowerCase(takeStep(rest));
        const bool isReplaced =
            list == "params" && !track.keys.empty() && has(user.with.json, takeStep(rest));
        if (!isReplaced && (isInWorld || list != "lights") &&
            !isOneOf(list, "camera cameras projection background environment exposure passes"))
            usedTracks_.push_back(std::move(track));
    }
    static const std::vector<std::string> keys = keyNamesOf<Scene>();
    reportUnknownKeys(root, keys);
}

void SceneReader::readUsedScene(Object& user) {
    const FileName name = scene_.models[user.model.index].value.file;
    const std::shared_ptr<const Document> other = sceneAt(name);
    if (!other)
        return;
    const SourceFile* source = other->sources.front().get();
    const auto isSame = [&](const SourceFile* open) {
        return open == source ||
               (open == &sceneFile && identityOf(open->path()) == identityOf(source->path()));
    };
    if (const auto again = std::ranges::find_if(openScenes_, isSame); again != openScenes_.end()) {
        std::vector<std::string> chain;
        for (const SourceFile* link : std::span(again, openScenes_.end()))
            chain.push_back(link->path().filename());
        throw InputError(
            Code::includeCycle, name.json->location(),
            fmt::format("a scene uses itself as a model: {} -> {}", fmt::join(chain, " -> "), chain[0]),
            "move what repeats into a scene that does not use the others");
    }
    if (openScenes_.size() > limits::sceneDepth)
        throw InputError(
            Code::limit, name.json->location(),
            fmt::format("scenes are used inside each other deeper than the limit of {}", limits::sceneDepth),
            "join some of them");

    // Only objects can be placed again for each copy.
    const Json& root = other->root;
    if (has(&root, "params") || has(&root, "lights") || has(&root, "animation"))
        makeTwinsAround();

    user.usedFile = static_cast<int>(scene_.files.size());
    scene_.files.push_back({prefixFor(user), user.id});
    const NameScope outer = std::exchange(scope, {user.usedFile, scope.copies, user.id});
    FileNames outerNames = std::exchange(names_, {});
    const bool wasInEach = std::exchange(isInEach_, false);
    openScenes_.push_back(source);
    readUsedKeys(root, user, outer);
    openScenes_.pop_back();
    isInEach_ = wasInEach;
    names_ = std::move(outerNames);
    scope = outer;
}

} // namespace diorama
