// Objects, and the copies that "each" and "grid" make of them.
#include "scene/scene_reader.hpp"

#include <utility>

namespace diorama {
namespace {

constexpr std::string_view copyKeys = "each stagger grid";

InputError tooManyObjects(const Json& json, std::string remedy) {
    return {Code::limit, json.location(),
            fmt::format("the scene has more than the limit of {} objects", limits::objects),
            std::move(remedy)};
}

/// A text model's fields are not filled as the scene is read, since they may change between frames.
bool isFilledOnReading(const Json& json) {
    return json.isString() && !isFormula(json) && !equalIgnoringCase(json.key, "text") &&
           contains(json.string, "{");
}

bool hasFieldsToFill(const Json& json) {
    return isFilledOnReading(json) || std::ranges::any_of(json.items, hasFieldsToFill);
}

/// Whether the text has the name of this object, or of one of its descendants.
bool namesObjectIn(const Json& object, const std::string& text) {
    const Json* name = object.find("name");
    const Json* children = object.find("children");
    return (name && contains(text, lowerCase(name->string))) ||
           (children && std::ranges::any_of(children->items,
                                            [&](const Json& child) { return namesObjectIn(child, text); }));
}

} // namespace

bool SceneReader::read(const Json& json, const Key& key, Repeats& repeats) {
    if (!json.isString() || isFormula(json) || parseNumber(json.string))
        return read(json, key, repeats.count);
    repeats.table = tableAt(json);
    repeats.count = static_cast<int>(scene_.data[repeats.table].value.table->rows());
    return true;
}

void SceneReader::makeTwinsAround() {
    for (int at = scope.copies; at >= 0; at = scene_.copies[at].around.copies)
        scene_.copies[at].needsTwins = true;
}

/// Built-in shading takes its finish with each instance, so those copies still share a draw. Any other value
/// that differs between copies needs a material for each.
void SceneReader::noteCopiedFormulas(Material& material, std::size_t firstFormula) {
    if (scope.copies < 0)
        return;
    const bool lags = std::ranges::any_of(copiedObjects_, [](const Json* object) {
        return has(object, "stagger") || has(object->find("grid"), "stagger");
    });
    for (const FormulaSource& source : std::span(scene_.formulas).subspan(firstFormula)) {
        const std::string text = lowerCase(source.text);
        const bool readsCopy =
            formula::mentionsAny(text, "objects") &&
            (text.find_first_of("#[") != std::string::npos || namesObjectIn(*copiedObjects_.front(), text));
        if (!readsCopy && !formula::mentionsAny(text, lags ? "index row time frame audio" : "index row"))
            continue;
        const std::string_view key = split(source.target, '.')[2];
        FinishKeys& varies = material.variesByCopy;
        if (material.isCustom() || !isOneOf(key, "color metallic roughness emissive"))
            makeTwinsAround();
        else
            (key == "color"       ? varies.color
             : key == "metallic"  ? varies.metallic
             : key == "roughness" ? varies.roughness
                                  : varies.emissive) = true;
    }
}

/// False if a field has no value, as in a table with no rows.
bool SceneReader::fillFields(Json& json) {
    if (!isFilledOnReading(json))
        return std::ranges::all_of(json.items, [&](Json& item) { return fillFields(item); });
    const auto [text, sources] = FormulaCompiler::fieldsOf(json, scope);
    std::string filled;
    for (std::size_t i = 0; i < sources.size(); ++i) {
        const formula::NumberFormat& format = text.fields[i].format;
        const auto value = formulas->fixedText(
            sources[i], formulas->compile(sources[i], format == formula::NumberFormat()), format);
        if (!value)
            return false;
        filled += text.fields[i].before + *value;
    }
    filled += text.rest;
    // A cell's text is only ever text. No key that takes a formula minds the space.
    json.string = filled.starts_with('=') && !equalIgnoringCase(json.key, "name") ? ' ' + filled : filled;
    return true;
}

const Json* SceneReader::withFieldsFilled(const Json& json) {
    if (!hasFieldsToFill(json))
        return &json;
    try {
        Json& filled = document_.loose.emplace_back(json);
        return fillFields(filled) ? &filled : nullptr;
    } catch (const InputError& error) {
        formulas->report(error, scope);
        return nullptr;
    }
}

void SceneReader::readObject(const Json& json, const Key& key, std::size_t copy, Object& object) {
    object.id = scene_.objectCount++;
    object.file = scope.file;
    object.number = names_.nextNumber++;
    if (static_cast<std::size_t>(scene_.objectCount) > limits::objects)
        throw tooManyObjects(json, R"(use "each" or "grid" for many copies)");
    const Trail::Step step = trail.root("objects", object.id);
    const NameScope outer = std::exchange(scope, {scope.file, scope.copies, object.id});
    const bool wasInEach = isInEach_;
    openObjects_.push_back(&object);

    // These are worked out outside the copies, and the other keys inside.
    const bool makesCopies = has(&json, "each") || has(&json, "grid");
    if (makesCopies) {
        readMembers(json, key, object, {copyKeys, true});
        const glm::u64vec3 grid(object.grid ? object.grid->count : glm::ivec3(1));
        const std::size_t count = object.each ? object.each->count : grid.x * grid.y * grid.z;
        scene_.copies.push_back({scope, object.each ? object.each->table : -1, count, copy, count});
        scope.copies = object.copies = static_cast<int>(scene_.copies.size()) - 1;
        isInEach_ = isInEach_ || object.each;
        copiedObjects_.push_back(&json);
    }
    // With no table to read, every formula in it would be blamed as well.
    if (!has(&json, "each") || object.each)
        readMembers(json, key, object, {makesCopies ? copyKeys : ""});
    if (object.file > 0)
        object.name = file().prefix + labelOf(object);
    if (object.model && scene_.models[object.model.index].value.isScene)
        readUsedScene(object);

    if (makesCopies) {
        copiedObjects_.pop_back();
        Copies& copies = scene_.copies[object.copies];
        copies.shown = copies.needsTwins || copy > 0 ? std::min<std::size_t>(copies.count, 1) : copies.count;
    }
    openObjects_.pop_back();
    isInEach_ = wasInEach;
    scope = outer;
}

/// They go at the end of the list, so that a path by index still leads to the object that is written there.
void SceneReader::addTwins(const Key& key, std::size_t original, std::vector<Object>& objects) {
    const Json& json = *objects[original].json;
    const int number = objects[original].number;
    const std::size_t count = scene_.copies[objects[original].copies].count;
    if (count > limits::objects)
        throw tooManyObjects(json, "make fewer copies, or give them all one name, model and material");
    const int nextNumber = names_.nextNumber;
    const std::size_t errors = diagnostics.errorCount();
    for (std::size_t copy = 1; copy < count && diagnostics.errorCount() == errors; ++copy) {
        names_.nextNumber = number;
        readObject(json, key, copy, objects.emplace_back());
    }
    names_.nextNumber = nextNumber;
}

bool SceneReader::read(const Json& json, const Key& key, std::vector<Object>& objects) {
    if (!json.isArray())
        return wrongType(json, key, "a list", "[ ... ]");
    if (!withinLimit(json, key, limits::objects))
        return false;
    const std::size_t first = objects.size();
    const std::size_t errors = diagnostics.errorCount();
    objects.reserve(first + json.items.size());
    for (const Json& item : json.items)
        if (!diagnostics.full())
            readObject(item, key, 0, objects.emplace_back());
    for (std::size_t i = first, end = objects.size(); i < end && diagnostics.errorCount() == errors; ++i)
        if (objects[i].copies >= 0 && scene_.copies[objects[i].copies].needsTwins)
            addTwins(key, i, objects);
    return true;
}

} // namespace diorama
