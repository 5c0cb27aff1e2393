#include "scene/settings.hpp"

#include "base/text.hpp"
#include "scene/json_path.hpp"
#include "scene/path.hpp"
#include "scene/relations.hpp"
#include "scene/value_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <ranges>

namespace diorama {
namespace {

bool namesComponent(const JsonPlace& place) {
    const std::vector<std::string> keys = missingKeys(place);
    if (keys.empty() || !isOneOf(lowerCase(keys.back()), "x y z w r g b a 0 1 2 3"))
        return false;
    const std::string parent = lowerCase(keys.size() > 1 ? keys[keys.size() - 2] : place.reached->key);
    const bool isStructMember = keys.size() == 1 && place.reached->isObject() && parent != "rotation";
    return !isStructMember &&
           !isOneOf(parent,
                    "uniforms textures defines attributes models materials params with data cameras parts");
}

/// The item of a written list that a component's step names, or null.
Json* itemOfComponent(const JsonPlace& place) {
    const std::vector<std::string> keys = missingKeys(place);
    std::vector<Json>& items = place.reached->items;
    const auto isPlain = [](const Json& item) { return item.type == Json::Type::number || isFormula(item); };
    if (keys.size() > 1 || !place.reached->isArray() || !std::ranges::all_of(items, isPlain))
        return nullptr;
    const std::size_t index = std::min(std::string_view("xyzw").find(lowerCase(keys[0])),
                                       std::string_view("rgba").find(lowerCase(keys[0])));
    return index < items.size() ? &items[index] : nullptr;
}

/// That of the value's object, as if the setting were written there.
NameScope scopeOf(const Slot& slot, Scene& scene) {
    NameScope scope{.object = slot.object ? slot.object->id : -1};
    const std::vector<int> parents = parentsOf(scene);
    PathResolver paths(scene);
    for (int id = scope.object; id >= 0 && scope.copies < 0; id = parents[id])
        scope.copies = paths.objectWithId(id).copies;
    return scope;
}

void splice(const JsonPlace& place, const Setting& setting) {
    const auto refuse = [&](std::string_view cause, std::string remedy) {
        return InputError(Code::unknownTarget, setting.value->location(),
                          fmt::format("cannot set \"{}\": {}", setting.path, cause), std::move(remedy));
    };
    const std::vector<std::string> keys = missingKeys(place);
    Json* target = place.reached;
    if (keys.size() > limits::nesting)
        throw refuse("the path is too long", "shorten it");

    if (keys.size() > 1 && isOneOf(lowerCase(keys[0]), "objects children lights"))
        throw refuse(fmt::format("there are no \"{}\" in the file", keys[0]), "set the whole list, as JSON");
    if (namesMissingEntry(place)) {
        const std::vector<std::string> names = entryNames(*target);
        throw refuse(fmt::format(R"("{}" has no entry "{}")", target->key, keys[0]),
                     suggestName(keys[0], names));
    }
    if (!keys.empty() && !target->isObject() && !target->isNull())
        throw refuse(fmt::format("\"{}\" is {}, which has no keys", target->key, target->describe()),
                     "set the whole of it, or name the entry that it refers to");

    for (const std::string& key : keys) {
        target->type = Json::Type::object;
        target = &target->items.emplace_back(Json{.source = setting.value->source, .key = key});
    }
    std::string key = std::move(target->key);
    *target = *setting.value;
    target->key = std::move(key);
}

} // namespace

Json parseSettingValue(std::vector<Source>& sources, std::string_view path, std::string_view value) {
    const auto parse = [&](std::string_view text) {
        // The path is hidden in a comment, so that messages show the whole setting.
        sources.push_back(makeSource(settingSource, fmt::format("/* {} = */ {}", path, text)));
        return parseJson(*sources.back());
    };
    const auto isNumber = [](std::string_view text) { return parseNumber(text).has_value(); };
    const std::vector<std::string_view> parts = split(value, ',');
    if (parts.size() > 1 && std::ranges::all_of(parts, isNumber))
        return parse(fmt::format("[{}]", fmt::join(parts | std::views::transform(trimmed), ", ")));
    try {
        return parse(value);
    } catch (const InputError&) {
        if (value.starts_with('[') || value.starts_with('{'))
            throw;
        return parse(quoteJson(value));
    }
}

std::vector<Setting> spliceSettings(Document& document, std::span<const std::string> settings,
                                    Diagnostics& diagnostics) {
    std::vector<Setting> components;
    for (const std::string_view text : settings) {
        const std::size_t equals = text.find('=');
        const std::string path(trimmed(text.substr(0, equals)));
        if (equals == std::string_view::npos || path.empty())
            throw UsageError(fmt::format("--set needs PATH=VALUE, not \"{}\"", text));
        try {
            const Setting setting{path, &document.loose.emplace_back(parseSettingValue(
                                            document.sources, path, text.substr(equals + 1)))};
            const JsonPlace place = followPath(document.root, path);
            if (namesComponent(place)) {
                if (isFormula(*place.reached))
                    throw InputError(Code::unknownTarget, setting.value->location(),
                                     fmt::format("cannot set \"{}\": one formula gives the whole of \"{}\"",
                                                 path, place.reached->key),
                                     "set the whole of it");
                if (Json* item = itemOfComponent(place)) {
                    *item = *setting.value;
                } else {
                    components.push_back(setting);
                }
                continue;
            }
            splice(place, setting);
            std::erase_if(components, [&](const Setting& earlier) {
                std::string_view rest = earlier.path;
                return takeName(rest, path);
            });
        } catch (const InputError& error) {
            diagnostics.add(error.diagnostic);
        }
    }
    return components;
}

void setComponents(Scene& scene, std::span<const Setting> settings, Diagnostics& diagnostics) {
    PathResolver resolver(scene);
    for (const Setting& setting : settings) {
        try {
            resolver.addPartFor(setting.path, {}, *setting.value);
            const Slot slot = resolver.resolve(setting.path);
            if (isFormula(*setting.value) && slot.key.motion == Motion::animatable) {
                scene.formulas.push_back(formulaAt(*setting.value, scopeOf(slot, scene)));
                scene.formulas.back().target = setting.path;
            } else if (ValueReader(diagnostics, *scene.document)
                           .read(*setting.value, slot.key, slot.numbers[0]) &&
                       slot.given) {
                *slot.given = true;
            }
        } catch (InputError& error) {
            error.diagnostic.location = setting.value->location();
            diagnostics.add(error.diagnostic);
        }
    }
}

} // namespace diorama
