#include "workspace/key_edits.hpp"

#include "frame/curves.hpp"
#include "scene/settings.hpp"
#include "scene/value_reader.hpp"
#include "workspace/scene_edits.hpp"

namespace diorama {
namespace {

/// It is as wide as the slot, unless it is another form of rotation.
Numbers readKeyValue(const std::string& path, const std::string& text, const Slot& slot, const Scene& scene) {
    std::vector<Source> sources;
    Diagnostics problems;
    Numbers value;
    if (!ValueReader(problems, *scene.document)
             .read(parseSettingValue(sources, path, text), slot.key, value)) {
        const Diagnostic& error = problems.all().back();
        throw InputError(error.code, {}, error.message, error.remedy);
    }
    if (slot.kind == Slot::Kind::camera && !value.name.empty())
        return {{0}, Numbers::Kind::name, value.name};
    if (slot.kind == Slot::Kind::boolean)
        value.kind = Numbers::Kind::boolean;
    const std::size_t width = slot.numbers.size();
    if (value.list.size() == 1 && slot.kind == Slot::Kind::extent)
        value.list.assign(width, double{value.list[0]});
    if (value.list.size() == 3 && slot.kind == Slot::Kind::color)
        value.list.resize(width, 1);
    if (value.kind == Numbers::Kind::color && width == 3)
        value.list.resize(3);
    return value;
}

} // namespace

double writtenKeyTime(const Track& track, double time) {
    // Down, so that a step has been taken by then.
    return std::max(std::floor(keyTimeAt(track, time) * 1e6 + 1e-3) / 1e6, 0.0);
}

void addKey(const Track& track, const Edit::Key& key, const Scene& scene, std::vector<Edit>& edits) {
    if (track.scope.file > 0 || !track.json->find("keys")->isArray())
        throw InputError(Code::trackConflict, locate(track.json, "keys"),
                         fmt::format("the keys of \"{}\" come from another file", track.target),
                         "add the key there");
    const std::string path =
        fmt::format("animation.tracks[{}]", track.json - scene.animation.json->find("tracks")->items.data());
    edits.push_back({path, key});
    if (key.time == 0 && track.loop == Loop::repeat &&
        track.keys.front().value.list == track.keys.back().value.list)
        edits.push_back({path, Edit::Key{track.keys.back().time, key.value}});
}

Edit newTrack(const std::string& target, std::span<const Edit::Key> keys, const Track& timing,
              const Scene& scene) {
    std::string json = fmt::format(R"({{ "target": {}, )", quoteJson(target));
    if (timing.loop != scene.animation.loop)
        json += fmt::format(R"("loop": "{}", )", keywordOf(timing.loop));
    if (timing.interpolation != Track().interpolation)
        json += fmt::format(R"("interpolation": "{}", )", keywordOf(timing.interpolation));
    if (timing.delay != 0)
        json += fmt::format(R"("delay": {}, )", timing.delay);
    std::vector<std::string> written;
    std::ranges::transform(keys, std::back_inserter(written), spellKey);
    return {"animation.tracks",
            Edit::Append{json + fmt::format(R"("keys": [{}] }})", fmt::join(written, ", "))}};
}

std::vector<Edit> editsForKey(const std::string& path, const std::optional<std::string>& value,
                              const Animator& animator, double time) {
    const Scene& scene = animator.stage().scene;
    const Slot slot = animator.paths().resolve(path);
    const std::vector<Adjustable> numbers = animator.adjustablesAt(path, time);
    const auto valuesNow = [](const std::vector<Adjustable>& list) {
        std::vector<double> values;
        std::ranges::transform(list, std::back_inserter(values), &Adjustable::now);
        return values;
    };
    if (std::ranges::any_of(numbers, &Adjustable::formula))
        throw InputError(Code::trackConflict, {},
                         fmt::format("a formula gives \"{}\", so it cannot have keys", path),
                         "give the keys to a parameter that the formula reads");
    Numbers wanted =
        value ? readKeyValue(path, *value, slot, scene) : numbersToWrite(valuesNow(numbers), slot);
    if (const double index = numbers[0].now; !value && slot.kind == Slot::Kind::camera && index >= 0)
        wanted = {{0}, Numbers::Kind::name, scene.cameras[static_cast<std::size_t>(index)].name};

    // A track that repeated would wrap the next, later key round to its start.
    const Track timing{.loop = Loop::once, .keys = {{}}};
    const auto startTrack = [&](const std::string& target, const Numbers& first) {
        return newTrack(target, std::array{Edit::Key{writtenKeyTime(timing, time), first}}, timing, scene);
    };
    if (std::ranges::none_of(numbers, &Adjustable::track))
        return {startTrack(path, wanted)};
    if (wanted.list.size() != numbers.size())
        throw InputError(Code::wrongLength, {},
                         fmt::format("\"{}\" holds {} numbers, and this gives {}", path, numbers.size(),
                                     wanted.list.size()),
                         "give as many");

    std::vector<Edit> edits;
    std::map<const Track*, std::vector<double>> keyed;
    for (std::size_t i = 0; i < numbers.size(); ++i) {
        const Track* track = numbers[i].track;
        if (track && !numbers[i].isKeyed())
            throw InputError(
                Code::trackConflict, locate(track->json, "target"),
                fmt::format("\"{}\" follows a rate or a wave, so it cannot have keys", track->target),
                "remove that track first");
        if (track)
            keyed.try_emplace(track, valuesNow(animator.adjustablesAt(track->target, time)))
                .first->second[numbers[i].component] = wanted.list[i];
        else
            edits.push_back(startTrack(
                i < 4 ? fmt::format("{}.{}", path, (slot.kind == Slot::Kind::color ? "rgba" : "xyzw")[i])
                      : fmt::format("{}[{}]", path, i),
                {{wanted.list[i]}}));
    }
    for (const auto& [track, list] : keyed)
        addKey(
            *track,
            {writtenKeyTime(*track, time), wanted.kind == Numbers::Kind::name
                                               ? wanted
                                               : numbersToWrite(list, animator.paths().find(track->target))},
            scene, edits);
    return edits;
}

} // namespace diorama
