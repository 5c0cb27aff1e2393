#include "workspace/scene_edits.hpp"

#include "base/text.hpp"
#include "scene/json_path.hpp"
#include "scene/reader.hpp"
#include "scene/settings.hpp"

#include <fmt/ranges.h>

namespace diorama {
namespace {

std::string pathOfSetting(std::string_view setting) {
    return std::string(trimmed(setting.substr(0, setting.find('='))));
}

/// "objects.box.scale" for "objects.box.scale.x" and for "objects.box.scale[0]".
std::string withoutLastStep(std::string_view path) {
    return std::string(path.substr(0, std::min(path.find_last_of(".["), path.size())));
}

/// Whether one path names the same value as the other, a part of it, or another component of the same vector.
bool overlap(Json& root, std::string_view one, std::string_view other) {
    const auto stepsOf = [&](std::string_view path) {
        const JsonPlace place = followPath(root, path);
        std::vector<std::string> keys = missingKeys(place);
        if (!keys.empty() && isOneOf(lowerCase(keys.back()), "x y z w r g b a 0 1 2 3"))
            keys.pop_back();
        return std::pair(place.reached, keys);
    };
    const auto holds = [](const auto& outer, const auto& inner) {
        if (outer.first != inner.first)
            return outer.second.empty() && outer.first->begin <= inner.first->begin &&
                   inner.first->end <= outer.first->end;
        return outer.second.size() <= inner.second.size() &&
               std::equal(outer.second.begin(), outer.second.end(), inner.second.begin(), equalIgnoringCase);
    };
    return holds(stepsOf(one), stepsOf(other)) || holds(stepsOf(other), stepsOf(one));
}

/// The value of the scene's last setting, with each file's path made relative to the scene, as a scene needs
/// it.
std::string valueToWrite(const Scene& scene) {
    const SourceFile& source = *scene.document->sources.back();
    const Json value = parseJson(source);
    const fs::path folder = scene.document->sources.front()->path().parent_path();
    std::vector<FileName> files = scene.filesInSettings;
    std::ranges::sort(files, std::greater(), [](const FileName& file) { return file.json->begin; });

    std::string text(value.spelling());
    for (const FileName& file : files)
        if (std::error_code ignored;
            file.json->source == &source && file.path != resolvePath(folder, trimmed(file.json->string)))
            text.replace(
                file.json->begin - value.begin, file.json->spelling().size(),
                quoteJson(fs::proximate(file.path, folder.empty() ? "." : folder, ignored).generic_string()));
    return text;
}

/// `scene` must have been read from `source` with this setting last.
Edit editForSetting(const SourceFile& source, const std::string& path, Scene& scene) {
    // A component has a place of its own only in a list. Otherwise the whole vector is written.
    PathResolver paths(scene);
    if (Json root = parseJson(source); paths.find(path).isComponent && !followPath(root, path).rest.empty()) {
        const Slot whole = paths.find(withoutLastStep(path));
        const std::ptrdiff_t component = paths.find(path).numbers.data() - whole.numbers.data();
        const JsonPlace place = followPath(root, withoutLastStep(path));
        const std::string value = valueToWrite(scene);
        if (place.rest.empty() && place.reached->isArray() && component < std::ssize(place.reached->items) &&
            !place.reached->items[0].isArray())
            return {fmt::format("{}[{}]", withoutLastStep(path), component), Edit::Text{value}};
        if (value.starts_with("\"=")) {
            std::vector<std::string> items;
            for (const double number : whole.numbers)
                items.push_back(std::ssize(items) == component ? value : spellValue({{number}}));
            return {withoutLastStep(path), Edit::Text{fmt::format("[{}]", fmt::join(items, ", "))}};
        }
        return {withoutLastStep(path), numbersToWrite(whole.numbers, whole)};
    }
    return {path, Edit::Text{valueToWrite(scene)}};
}

Scene readWith(const Source& source, std::span<const std::string> settings, Diagnostics& diagnostics) {
    FileSet files;
    return readScene(source, settings, diagnostics, &files);
}

/// Moves each setting that overlaps the path into the text.
void absorbSettings(SceneText& text, const std::string& path, const PathAliases& aliases) {
    const Source source = text.source;
    Json root = text.settings.empty() ? Json() : parseJson(*source);
    std::erase_if(text.settings, [&](const std::string& given) {
        const std::string setting = aliases.translated(given);
        if (!overlap(root, pathOfSetting(setting), path))
            return false;
        Diagnostics reportedByLoad;
        Scene scene = readWith(text.source, {&setting, 1}, reportedByLoad);
        if (scene.document)
            text.source = applyEdits(text.source,
                                     std::array{editForSetting(*text.source, pathOfSetting(setting), scene)});
        return true;
    });
}

/// Whether the path leads into a model, a material or a buffer that only an included file defines.
bool leadsIntoInclude(std::string_view path, const Scene& scene) {
    const Json* list = scene.json->find(takeStep(path));
    return list != nullptr && std::ranges::any_of(list->items, [&](const Json& entry) {
               std::string_view rest = path;
               return scene.isIncluded(entry) && takeName(rest, entry.key) && !rest.empty();
           });
}

} // namespace

Numbers numbersToWrite(std::span<const double> numbers, const Slot& slot) {
    Numbers value{{numbers.begin(), numbers.end()}};
    const auto fitsByte = [](double number) { return std::abs(std::remainder(number * 255, 1.0)) < 1e-9; };
    if (slot.kind == Slot::Kind::color && std::ranges::all_of(numbers, fitsByte))
        value.kind = Numbers::Kind::color;
    if (slot.kind == Slot::Kind::rotation && slot.rotation->form == RotationForm::axisAngle)
        value.kind = Numbers::Kind::axisAngle;
    if (slot.kind == Slot::Kind::boolean)
        value.kind = Numbers::Kind::boolean;
    return value;
}

const Diagnostic* firstNewError(const Diagnostics& found, const Diagnostics& known) {
    for (const Diagnostic& problem : found.all())
        if (problem.severity == Severity::error &&
            std::ranges::count(known.all(), problem.message, &Diagnostic::message) == 0)
            return &problem;
    return nullptr;
}

SceneText withEdits(SceneText text, std::span<const Edit> edits) {
    for (const Edit& edit : edits) {
        absorbSettings(text, edit.path, {});
        text.source = applyEdits(text.source, {&edit, 1});
    }
    return text;
}

SceneText withSetting(SceneText text, const std::string& setting, const std::optional<Numbers>& numbers,
                      const Scene& loaded, const Diagnostics& known) {
    const std::string translated = loaded.aliases.translated(setting);
    const std::string path = pathOfSetting(translated);
    const bool staysSetting = leadsIntoInclude(path, loaded);
    if (staysSetting)
        std::erase_if(text.settings,
                      [&](const std::string& earlier) { return pathOfSetting(earlier) == path; });
    else
        absorbSettings(text, path, loaded.aliases);

    std::vector<std::string> settings = text.settings;
    settings.push_back(translated);
    Diagnostics found;
    Scene scene = readWith(text.source, settings, found);
    if (const Diagnostic* error = firstNewError(found, scene.document ? known : Diagnostics()))
        throw InputError(error->code, error->location, error->message, error->remedy);

    if (staysSetting)
        return {text.source, settings};
    return {applyEdits(text.source, std::array{numbers ? Edit{path, *numbers}
                                                       : editForSetting(*text.source, path, scene)}),
            text.settings};
}

} // namespace diorama
