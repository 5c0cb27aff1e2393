#include "scene/track_reach.hpp"

#include <fmt/format.h>

namespace diorama {
namespace {

void repeatForTwins(Scene& scene, PathResolver& paths) {
    std::map<std::pair<const Json*, int>, std::vector<const Object*>> twins;
    forEachObject(scene.objects,
                  [&](const Object& object) { twins[{object.json, object.file}].push_back(&object); });

    std::vector<Track> added;
    std::size_t keys = 0;
    for (const Track& track : scene.animation.tracks) {
        const Slot slot = paths.follow(track.target, track.scope);
        if (slot.lastObject == nullptr)
            continue;
        const Object& first = *slot.lastObject;
        const std::string name = lowerCase(first.name).substr(scene.files[first.file].prefix.size());
        const bool isByName = !name.empty() && contains(lowerCase(track.target), name);
        for (const Object* twin : twins[{first.json, first.file}]) {
            if (twin == &first || (isByName && twin->name != first.name))
                continue;
            const std::string target = fmt::format("objects.@{}.{}", twin->id, slot.afterObject);
            paths.addPartFor(target, track.scope, *track.json->find("target"));
            // They may share what it drives, such as a material that has a name.
            if (paths.follow(target).member == paths.follow(track.target, track.scope).member)
                continue;
            if (keys += track.keys.size(); keys > limits::sceneValues)
                throw InputError(
                    Code::limit, track.json->location(),
                    fmt::format("with one for each copy, the tracks have more than the limit of {} keys",
                                limits::sceneValues),
                    "use fewer keys or fewer copies");
            added.emplace_back(track).target = target;
        }
    }
    std::ranges::move(added, std::back_inserter(scene.animation.tracks));
}

} // namespace

void addPartsOfTracks(Scene& scene, PathResolver& paths) {
    for (const Track& track : scene.animation.tracks)
        paths.addPartFor(track.target, track.scope, *track.json->find("target"));
}

void extendTracks(Scene& scene, PathResolver& paths, Diagnostics& diagnostics) {
    if (std::ranges::any_of(scene.copies, &Copies::first) && !diagnostics.hasErrors())
        repeatForTwins(scene, paths);
    for (const Track& track : scene.animation.tracks) {
        // Following every path would slow a scene of very many tracks.
        const std::string target = lowerCase(trimmed(track.target));
        if (!target.ends_with("visible") && !target.ends_with("opacity") && !target.starts_with("params") &&
            !contains(target, ".with"))
            continue;
        const Slot slot = paths.find(track.target, track.scope);
        if (slot.object && slot.member == &slot.object->visible)
            slot.object->visible = {};
        if (slot.object && slot.member == &slot.object->opacity)
            slot.object->opacity.given = true;
        if (slot.parameter >= 0 && scene.params[slot.parameter].value.isBaked)
            diagnostics.warning(
                Code::ignoredKey, locate(track.json, "target"),
                fmt::format("a key that cannot be animated reads \"{}\", and does not follow this track",
                            scene.params[slot.parameter].name),
                "give that key a parameter of its own");
    }
}

} // namespace diorama
