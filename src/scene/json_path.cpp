#include "scene/json_path.hpp"

#include "base/text.hpp"
#include "scene/path.hpp"

#include <utility>

namespace diorama {
namespace {

bool holdsObjects(const Json& list) {
    return list.isArray() && isOneOf(lowerCase(list.key), "objects children");
}

/// The list's items and, for objects, all their descendants, parents first.
void gatherItems(Json& list, std::vector<Json*>& items) {
    for (Json& item : list.items) {
        items.push_back(&item);
        for (Json& member : item.items)
            if (holdsObjects(list) && holdsObjects(member))
                gatherItems(member, items);
    }
}

std::string_view nameIn(const Json& parent, const Json& item) {
    const Json* name = item.find("name");
    return parent.isObject() ? item.key : name == nullptr ? std::string_view() : name->string;
}

Json* takeChild(Json& parent, std::string_view& path) {
    std::vector<Json*> items;
    gatherItems(parent, items);
    const auto nameOf = [&](const Json* item) { return nameIn(parent, *item); };
    const auto rank = [&](const Json* item) {
        return std::pair(nameOf(item).size(), path.starts_with(nameOf(item)));
    };

    Json* best = nullptr;
    for (Json* item : items)
        if (std::string_view rest = path; takeName(rest, nameOf(item)) && (!best || rank(item) > rank(best)))
            best = item;
    if (best) {
        takeName(path, nameOf(best));
        return best;
    }

    std::string_view rest = path;
    const std::string_view step = takeStep(rest);
    const bool isId = step.starts_with('#') && holdsObjects(parent);
    const auto index = isId ? indexStep(step.substr(1), items.size()) : indexStep(step, parent.items.size());
    if (!parent.isArray() || !index)
        return nullptr;
    path = rest;
    return isId ? items[*index] : &parent.items[*index];
}

} // namespace

JsonPlace followPath(Json& root, std::string_view path) {
    JsonPlace place{&root, path};
    while (!place.rest.empty()) {
        Json* child = takeChild(*place.reached, place.rest);
        if (child == nullptr)
            break;
        // A parameter that has a range keeps it when its value is set.
        const bool isParameter = place.reached == root.find("params") && has(child, "value");
        if (std::string_view rest = place.rest, value = "value";
            isParameter && !isOneOf(lowerCase(takeStep(rest)), "value range"))
            child = takeChild(*child, value);
        place.reached = child;
    }
    return place;
}

std::vector<std::string> entryNames(Json& parent) {
    std::vector<Json*> items;
    gatherItems(parent, items);
    std::vector<std::string> names;
    for (const Json* item : items)
        if (!nameIn(parent, *item).empty())
            names.emplace_back(nameIn(parent, *item));
    return names;
}

std::vector<std::string> missingKeys(const JsonPlace& place) {
    std::vector<std::string> keys;
    for (std::string_view rest = place.rest; !rest.empty();) {
        // A uniform's or sampler's name is one key, whatever dots and brackets it holds.
        const bool isShaderName =
            isOneOf(lowerCase(keys.empty() ? place.reached->key : keys.back()), "uniforms");
        keys.emplace_back(isShaderName ? std::exchange(rest, {}) : takeStep(rest));
    }
    return keys;
}

bool namesMissingEntry(const JsonPlace& place) {
    const std::vector<std::string> keys = missingKeys(place);
    if (keys.size() < 2)
        return !keys.empty() &&
               (place.reached->isArray() ||
                (equalIgnoringCase(place.reached->key, "params") && place.reached->isObject()));
    return place.reached->isArray() ||
           isOneOf(lowerCase(place.reached->key), "models materials params cameras") ||
           isOneOf(lowerCase(keys[0]), "objects children lights");
}

} // namespace diorama
