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
    Walk(PathResolver& resolver, std::string_view path) : resolver_(resolver), path_(path), rest_(path) {}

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
        fail(fmt::format("\"{}\" cannot change between frames", slot_.key.name),
             "choose a number, vector or colour, such as objects.NAME.position.x");
    }

    template <HasKeys T>
    void into(T& value) {
        if constexpr (std::is_same_v<T, Material>) {
            slot_.material = &value;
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
    Entry& takeEntry(std::vector<Entry>& entries, std::string_view what) {
        Entry* best = nullptr;
        const auto rank = [&](const Entry& entry) {
            return std::pair(entry.name.size(), rest_.starts_with(entry.name));
        };
        for (Entry& entry : entries)
            if (std::string_view rest = rest_;
                takeName(rest, entry.name) && (!best || rank(entry) > rank(*best)))
                best = &entry;
        if (best) {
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
        const bool isColor = uniform.numbers.kind == Numbers::Kind::color;
        intoVector(uniform.numbers.list, isColor ? Slot::Kind::color : Slot::Kind::plain);
    }

    void into(Dictionary<Material>& materials) {
        const int index = takeIndexedName(rest_, resolver_.materialNames_); // There may be very many.
        into((index >= 0 ? materials[index] : takeEntry(materials, "material")).value);
    }

    void into(std::vector<PassSource>& passes) { into(takeEntry(passes, "pass")); }
    void into(std::vector<Light>& lights) { into(takeEntry(lights, "light")); }

    void into(Reference<Material>& reference) {
        if (!reference)
            fail("it has no material", "give it one in the file");
        into(resolver_.scene_.materials[reference.index].value);
    }

    void into(std::vector<Object>& siblings) {
        slot_.object = resolver_.takeObject(rest_, siblings);
        if (slot_.object == nullptr)
            failOnName("object", resolver_.objectLabels());
        into(*slot_.object);
    }

    PathResolver& resolver_;
    std::string_view path_;
    std::string_view rest_;
    Slot slot_;
};

void PathResolver::indexNames() {
    forEachObject(scene_.objects, [&](Object& object) {
        objectsById_.push_back(&object);
        objectNames_.add(object.name, object.id);
    });
    for (std::size_t i = 0; i < scene_.materials.size(); ++i)
        materialNames_.add(scene_.materials[i].name, static_cast<int>(i));
}

Object* PathResolver::takeObject(std::string_view& path, std::vector<Object>& siblings) {
    if (const int id = takeIndexedName(path, objectNames_); id >= 0)
        return objectsById_[id];
    std::string_view rest = path;
    const std::string_view step = takeStep(rest);
    const bool isId = step.starts_with('#');
    const auto index =
        isId ? indexStep(step.substr(1), objectsById_.size()) : indexStep(step, siblings.size());
    if (!index)
        return nullptr;
    path = rest;
    return isId ? objectsById_[*index] : &siblings[*index];
}

Object* PathResolver::takeObject(std::string_view& path) {
    if (!std::exchange(indexed_, true))
        indexNames();
    return takeObject(path, scene_.objects);
}

std::vector<std::string> PathResolver::objectLabels() const {
    std::vector<std::string> names;
    for (const Object* object :
         std::span(objectsById_).first(std::min<std::size_t>(objectsById_.size(), 5000)))
        names.push_back(labelOf(*object));
    return names;
}

Slot PathResolver::resolve(std::string_view path) {
    if (!std::exchange(indexed_, true))
        indexNames();
    try {
        return Walk(*this, trimmed(path)).run();
    } catch (InputError& error) {
        for (const std::string_view list : {"objects", "materials", "lights", "passes"})
            if (const std::string whole = fmt::format("{}.{}", list, trimmed(path));
                !find(whole).numbers.empty())
                error.diagnostic.remedy = fmt::format("did you mean \"{}\"?", whole);
        throw;
    }
}

Slot PathResolver::follow(std::string_view path) {
    if (!std::exchange(indexed_, true))
        indexNames();
    Walk walk(*this, trimmed(path));
    try {
        return walk.run();
    } catch (const InputError&) {
        return walk.reached();
    }
}

Slot PathResolver::find(std::string_view path) {
    const Slot slot = follow(path);
    return slot.numbers.empty() ? Slot() : slot;
}

std::string pathOfPass(const Scene& scene, const PassSource& pass) {
    return pass.name.empty() ? fmt::format("passes[{}]", &pass - scene.passes.data()) : "passes." + pass.name;
}

} // namespace diorama
