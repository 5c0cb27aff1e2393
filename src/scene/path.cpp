#include "scene/path.hpp"

#include "base/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace diorama {
namespace {

/// A name may hold dots, so each prefix of the path is tried, and the longest that is a name wins.
int takeIndexedName(std::string_view& path, const NameIndex& names) {
    int best = -1;
    std::size_t length = 0;
    for (std::size_t end = 0; end < std::min(path.size(), names.longest());) {
        end = std::min(path.find('.', end + 1), path.size());
        if (const int index = names.find(path.substr(0, end)); index >= 0) {
            best = index;
            length = std::min(end + 1, path.size());
        }
    }
    path.remove_prefix(length);
    return best;
}

} // namespace

std::optional<std::size_t> takeAbsoluteStep(std::string_view& path, std::size_t count) {
    std::string_view rest = path;
    const auto index = path.starts_with('@') ? indexStep(takeStep(rest).substr(1), count) : std::nullopt;
    path = index ? rest : path;
    return index;
}

std::string_view takeStep(std::string_view& path) {
    const bool bracketed = path.starts_with('[');
    path.remove_prefix(bracketed ? 1 : 0);
    const std::string_view step = path.substr(0, path.find_first_of(bracketed ? "]" : ".["));
    path.remove_prefix(step.size());
    path.remove_prefix(bracketed && !path.empty() ? 1 : 0);
    path.remove_prefix(path.starts_with('.') ? 1 : 0);
    return step;
}

bool takeName(std::string_view& path, std::string_view name) {
    if (name.empty() || !equalIgnoringCase(path.substr(0, name.size()), name))
        return false;
    const std::string_view rest = path.substr(name.size());
    if (!rest.empty() && rest[0] != '.' && rest[0] != '[')
        return false;
    path = rest.substr(rest.starts_with('.') ? 1 : 0);
    return true;
}

std::optional<std::size_t> indexStep(std::string_view step, std::size_t count) {
    const std::optional<double> number =
        std::ranges::all_of(step, isDigit) ? parseNumber(step) : std::nullopt;
    if (!number || *number >= static_cast<double>(count))
        return std::nullopt;
    return static_cast<std::size_t>(*number);
}

/// Follows one path down through keys.hpp. Each into() consumes the steps that its value understands.
class PathResolver::Walk {
public:
    /// With `newPartAt`, it adds a part that is missing.
    Walk(PathResolver& resolver, std::string_view path, const NameScope& scope,
         const Json* newPartAt = nullptr)
        : resolver_(resolver), scene_(resolver.scene_), scope_(scope), newPartAt_(newPartAt), path_(path),
          rest_(path) {
        resolver.indexNames();
    }

    Slot run() {
        into(resolver_.scene_);
        if (!rest_.empty())
            fail(fmt::format("it goes on past a single number, with \"{}\"", rest_), "remove that part");
        return slot_;
    }

    /// After run() has thrown.
    Slot reached() {
        slot_.numbers = {};
        return slot_;
    }

private:
    [[noreturn]] void fail(std::string_view cause, std::string remedy) const {
        throw InputError(Code::unknownTarget, {}, fmt::format("\"{}\" names no number: {}", path_, cause),
                         std::move(remedy));
    }

    [[noreturn]] void failOnName(std::string_view what, const std::vector<std::string>& candidates) {
        const std::string_view step = takeStep(rest_);
        fail(step.empty() ? fmt::format("it stops before naming a {}", what)
                          : fmt::format("there is no {} \"{}\"", what, step),
             suggestName(step, candidates));
    }

    template <class T>
    static std::string jsonOf(const T& value) {
        if constexpr (std::is_same_v<T, std::string>)
            return quoteJson(value);
        else if constexpr (Keyword<T>)
            return quoteJson(keywordOf(value));
        else if constexpr (std::is_integral_v<T>)
            return fmt::format("{}", value);
        else if constexpr (std::is_same_v<T, glm::ivec2> || std::is_same_v<T, glm::ivec3>)
            return fmt::format("[{}]", fmt::join(&value.x, &value.x + T::length(), ", "));
        else
            return "null";
    }

    /// For the parts that are only read when the scene is loaded, even where another part's key of that name
    /// is animated.
    void intoFixed(auto& part) {
        into(part);
        slot_.key.motion = Motion::fixed;
    }

    template <HasKeys T>
    void into(Dictionary<T>& entries) {
        intoFixed(takeEntry(entries, "entry").value);
    }

    void into(Dictionary<NamedCamera>& cameras) { into(takeEntry(cameras, "camera").value); }

    void into(Dictionary<PartChange>& parts) {
        if (newPartAt_ && bestEntry(std::span(parts)) == nullptr) {
            std::size_t end = 0;
            for (const std::string& key : keyNamesOf<PartChange>())
                if (const std::size_t at = lowerCase(rest_).rfind('.' + key); at != std::string::npos)
                    end = std::max(end, at);
            if (end > 0)
                parts.push_back({std::string(rest_.substr(0, end)), {}, newPartAt_});
        }
        PartChange& part = takeEntry(parts, "part").value;
        if (std::string_view rest = rest_; newPartAt_ && !part.material && takeName(rest, "material")) {
            part.material.index = static_cast<int>(scene_.materials.size());
            scene_.materials.push_back({"", {}, newPartAt_});
        }
        into(part);
    }

    void intoParameter(const Stretch& own) {
        Named<Parameter>& entry = takeEntry(scene_.params, "parameter", own);
        Parameter& parameter = entry.value;
        takeName(rest_, "value");
        slot_.object = nullptr;
        slot_.parameter = static_cast<int>(&entry - scene_.params.data());
        slot_.member = &parameter;
        intoList(parameter.value, parameter.formulas.empty() ? -1 : parameter.formulas.front());
    }

    void into(Dictionary<Parameter>& /*all*/) { intoParameter(scene_.files[scope_.file].params); }

    void into(ParameterValues& /*with*/) {
        if (slot_.object->usedFile == 0)
            fail("its model is not a scene", "leave \"with\" out");
        intoParameter(scene_.files[slot_.object->usedFile].params);
    }

    void intoList(Numbers& numbers, int formula) {
        slot_.list = &numbers;
        slot_.listFormula = formula;
        intoVector(numbers.list, numbers.kind == Numbers::Kind::color     ? Slot::Kind::color
                                 : numbers.kind == Numbers::Kind::boolean ? Slot::Kind::boolean
                                                                          : Slot::Kind::plain);
    }

    void into(Switch& value) { intoVector({&value.value, 1}, Slot::Kind::boolean); }
    void into(CameraChoice& choice) { intoVector({&choice.index, 1}, Slot::Kind::camera); }

    template <HasKeys T>
    void into(std::vector<T>& list) {
        const std::optional<std::size_t> index = indexStep(takeStep(rest_), list.size());
        if (!index)
            fail(fmt::format("\"{}\" has no such entry", slot_.key.name), "count its entries from 0");
        intoFixed(list[*index]);
    }

    void into(Reference<ModelSource>& reference) {
        if (!reference)
            fail("it has no model", "give it one in the file");
        intoFixed(resolver_.scene_.models[reference.index].value);
    }

    /// Anything that holds no doubles.
    template <class T>
    void into(T& value) {
        if (rest_.empty())
            slot_.text = jsonOf(value);
        fail(
            fmt::format("\"{}\" cannot change between frames", slot_.key.name),
            slot_.key.name == "clip"
                ? R"(to change clips in time, list them in "clips", as in [{"clip": "Walk"}, {"clip": "Run", "at": 2}])"
                : "choose a number, vector or colour, such as objects.NAME.position.x");
    }

    template <HasKeys T>
    void into(T& value) {
        if constexpr (std::is_same_v<T, Material>) {
            slot_.material = &value;
            slot_.afterMaterial = rest_;
            slot_.object = nullptr;
        }
        if constexpr (std::is_same_v<T, PassSource>)
            slot_.material = &value.shader;
        bool found = false;
        auto visit = [&](const Key& key, auto& member) {
            if (found || !takeName(rest_, key.name))
                return;
            found = true;
            slot_.key = key;
            slot_.member = &member;
            if (rest_.empty() && !std::is_same_v<std::decay_t<decltype(member)>, double>)
                slot_.text = "null";
            into(member);
        };
        declareKeys(visit, value);
        if (!found)
            failOnName("key", keyNamesOf<T>());
    }

    void into(double& value) { slot_.numbers = {&value, 1}; }
    void into(Vec3& value) { intoVector({&value.x, 3}, Slot::Kind::plain); }
    void into(Extent& value) { intoVector({&value.xyz.x, 3}, Slot::Kind::extent); }
    void into(Pair& value) { intoVector({&value.xy.x, 2}, Slot::Kind::extent); }
    void into(Color& value) { intoVector({&value.rgba.x, 4}, Slot::Kind::color); }

    template <class T>
    void into(Automatic<T>& value) {
        slot_.given = &value.given;
        into(value.value);
    }

    template <HasKeys T>
    void into(std::optional<T>& part) {
        if (!part)
            fail(fmt::format("it has no {}", slot_.key.name), "give it one in the file");
        into(*part);
    }

    template <HasKeys T>
    void into(Boxed<T>& part) {
        if (!part)
            fail(fmt::format("it has no {}", slot_.key.name), "give it one in the file");
        into(*part);
    }

    void into(Rotation& rotation) {
        const std::span<double> all(&rotation.numbers.x, 4);
        const bool isEuler = rotation.form == RotationForm::euler;
        const bool isAxisAngle = rotation.form == RotationForm::axisAngle;
        if (rest_.empty() || equalIgnoringCase(rest_, "quaternion")) {
            rest_ = {};
            slot_.rotation = &rotation;
            intoVector(all.first(isEuler ? 3 : 4), Slot::Kind::rotation);
        } else if (isEuler || (isAxisAngle && takeName(rest_, "axis"))) {
            intoVector(all.first(3), Slot::Kind::plain);
        } else if (!isAxisAngle && takeName(rest_, "quaternion")) {
            intoVector(all, Slot::Kind::plain);
        } else if (isAxisAngle && takeName(rest_, "angle")) {
            into(all[3]);
        } else {
            fail("this rotation is not written as three angles",
                 isAxisAngle ? "use rotation.angle or rotation.axis" : "drive the whole rotation with keys");
        }
    }

    void intoVector(std::span<double> numbers, Slot::Kind kind) {
        if (rest_.empty()) {
            slot_.numbers = numbers;
            slot_.kind = kind;
            return;
        }
        std::string_view after = rest_;
        const std::string step = lowerCase(takeStep(after));
        std::size_t index = indexStep(step, numbers.size()).value_or(numbers.size());
        if (step.size() == 1)
            index =
                std::min({index, std::string_view("xyzw").find(step), std::string_view("rgba").find(step)});
        if (index >= numbers.size()) {
            std::vector<std::string> names;
            for (const char letter : std::string_view(kind == Slot::Kind::color ? "rgba" : "xyzw"))
                if (names.size() < numbers.size())
                    names.emplace_back(1, letter);
            const std::string_view written = takeStep(rest_);
            fail(fmt::format("there is no component \"{}\"", written),
                 fmt::format("use one of: {}", fmt::join(names, ", ")));
        }
        rest_ = after;
        slot_.numbers = numbers.subspan(index, 1);
        slot_.isComponent = true;
    }

    /// An exact spelling wins over one in another case, and a longer name over its prefix.
    template <class Entry>
    Entry* bestEntry(std::span<Entry> entries) const {
        Entry* best = nullptr;
        const auto rank = [&](const Entry& entry) {
            return std::pair(entry.name.size(), rest_.starts_with(entry.name));
        };
        for (Entry& entry : entries)
            if (std::string_view rest = rest_;
                takeName(rest, entry.name) && (!best || rank(entry) > rank(*best)))
                best = &entry;
        return best;
    }

    /// Names and indices count within `own`, if it is given.
    template <class Entry>
    Entry& takeEntry(std::vector<Entry>& all, std::string_view what, std::optional<Stretch> own = {}) {
        if (const std::optional<std::size_t> index = takeAbsoluteStep(rest_, all.size()))
            return all[*index];
        const std::span<Entry> entries = own ? own->of(all) : std::span(all);
        if (Entry* best = bestEntry(entries)) {
            takeName(rest_, best->name);
            return *best;
        }
        if (std::string_view rest = rest_; const auto index = indexStep(takeStep(rest), entries.size())) {
            rest_ = rest;
            return entries[*index];
        }
        std::vector<std::string> names;
        for (const Entry& entry : entries)
            if (!entry.name.empty())
                names.push_back(entry.name);
        failOnName(what, names);
    }

    void into(Uniforms& uniforms) {
        slot_.uniform = rest_;
        UniformValue& uniform = takeEntry(uniforms.entries, "uniform").value;
        if (!uniform.source.empty())
            fail(fmt::format("that uniform follows {}", uniform.source), "give it a value of its own");
        slot_.given = &uniform.given;
        intoList(uniform.numbers, uniform.formula);
    }

    void into(Dictionary<Material>& materials) {
        if (scope_.file > 0 && !rest_.starts_with('@')) {
            into(materials[takeEntry(scene_.files[scope_.file].materials, "material").value].value);
            return;
        }
        const int index = takeIndexedName(rest_, resolver_.materialNames_); // There may be very many.
        into((index >= 0 ? materials[index] : takeEntry(materials, "material")).value);
    }

    void into(std::vector<PassSource>& passes) { into(takeEntry(passes, "pass")); }
    void into(std::vector<Light>& lights) {
        into(takeEntry(lights, "light", scene_.files[scope_.file].lights));
    }

    void into(Reference<Material>& reference) {
        if (!reference)
            fail("it has no material", "give it one in the file");
        into(resolver_.scene_.materials[reference.index].value);
    }

    void into(std::vector<Object>& siblings) {
        slot_.object = resolver_.takeObject(
            rest_, slot_.object ? std::span(siblings) : resolver_.topObjects(scope_), scope_);
        if (slot_.object == nullptr)
            failOnName("object", resolver_.objectLabels(scope_));
        slot_.lastObject = slot_.object;
        slot_.afterObject = rest_;
        into(*slot_.object);
    }

    PathResolver& resolver_;
    Scene& scene_;
    NameScope scope_;
    const Json* newPartAt_;
    std::string_view path_;
    std::string_view rest_;
    Slot slot_;
};

void PathResolver::indexNames() {
    if (std::exchange(indexed_, true))
        return;
    objectNames_.resize(scene_.files.size());
    objectsByNumber_.resize(scene_.files.size());
    forEachObject(scene_.objects, [&](Object& object) {
        objectsById_.push_back(&object);
        if (std::vector<Object*>& numbered = objectsByNumber_[object.file];
            object.number == std::ssize(numbered))
            numbered.push_back(&object);
        // Its own file knows it without the prefix.
        objectNames_[object.file].add(
            std::string_view(object.name).substr(scene_.files[object.file].prefix.size()), object.id);
    });
    indexMaterials();
}

void PathResolver::indexMaterials() {
    materialNames_ = {};
    for (std::size_t i = 0; i < scene_.materials.size(); ++i)
        materialNames_.add(scene_.materials[i].name, static_cast<int>(i));
}

std::span<Object> PathResolver::topObjects(const NameScope& scope) {
    const SceneFile& file = scene_.files[scope.file];
    return file.user < 0 ? std::span(scene_.objects) : file.objects.of(objectsById_[file.user]->children);
}

Object* PathResolver::twinIn(const NameScope& scope, Object& object) {
    Object* found = nullptr;
    for (int at = scope.copies; at >= 0 && !found; at = scene_.copies[at].around.copies) {
        if (scene_.copies[at].first == 0)
            continue;
        std::span copy(objectsById_[scene_.copies[at].around.object], 1);
        forEachObject(copy, [&](Object& other) {
            if (!found && other.json == object.json && other.file == object.file && other.name == object.name)
                found = &other;
        });
    }
    return found ? found : &object;
}

Object* PathResolver::takeObject(std::string_view& path, std::span<Object> siblings, const NameScope& scope) {
    if (const int id = takeIndexedName(path, objectNames_[scope.file]); id >= 0)
        return twinIn(scope, *objectsById_[id]);
    if (const std::optional<std::size_t> id = takeAbsoluteStep(path, objectsById_.size()))
        return objectsById_[*id];
    const std::vector<Object*>& numbered = objectsByNumber_[scope.file];
    std::string_view rest = path;
    const std::string_view step = takeStep(rest);
    const bool isNumber = step.starts_with('#');
    const auto index =
        isNumber ? indexStep(step.substr(1), numbered.size()) : indexStep(step, siblings.size());
    if (!index)
        return nullptr;
    path = rest;
    return twinIn(scope, isNumber ? *numbered[*index] : siblings[*index]);
}

Object* PathResolver::takeObject(std::string_view& path, const NameScope& scope) {
    indexNames();
    return takeObject(path, topObjects(scope), scope);
}

Object& PathResolver::objectWithId(int id) {
    indexNames();
    return *objectsById_[id];
}

std::vector<std::string> PathResolver::objectLabels(const NameScope& scope) const {
    constexpr std::size_t most = 5000;
    std::vector<std::string> names;
    for (std::size_t id = 0; id < objectsById_.size() && names.size() < most; ++id)
        if (const Object& object = *objectsById_[id]; object.file == scope.file)
            if (std::string label = labelOf(object).substr(scene_.files[scope.file].prefix.size());
                names.empty() || names.back() != label)
                names.push_back(std::move(label));
    return names;
}

Slot PathResolver::resolve(std::string_view path, const NameScope& scope) {
    try {
        return Walk(*this, trimmed(path), scope).run();
    } catch (InputError& error) {
        for (const std::string_view list : {"objects", "materials", "lights", "passes", "params", "cameras"})
            if (const std::string whole = fmt::format("{}.{}", list, trimmed(path));
                !find(whole, scope).numbers.empty())
                error.diagnostic.remedy = fmt::format("did you mean \"{}\"?", whole);
        throw;
    }
}

Slot PathResolver::follow(std::string_view path, const NameScope& scope) {
    Walk walk(*this, trimmed(path), scope);
    try {
        return walk.run();
    } catch (const InputError&) {
        return walk.reached();
    }
}

Slot PathResolver::find(std::string_view path, const NameScope& scope) {
    const Slot slot = follow(path, scope);
    return slot.numbers.empty() ? Slot() : slot;
}

void PathResolver::addPartFor(std::string_view path, const NameScope& scope, const Json& place) {
    if (!contains(lowerCase(path), "parts"))
        return;
    const Named<Material>* materials = scene_.materials.data();
    try {
        Walk(*this, trimmed(path), scope, &place).run();
    } catch (const InputError&) { // NOLINT(bugprone-empty-catch): whoever resolves the path reports it.
    }
    if (scene_.materials.data() != materials) // The index refers to their names.
        indexMaterials();
}

} // namespace diorama
