#include "viewer/tunings.hpp"

#include "base/text.hpp"

namespace diorama {
namespace {

std::vector<double> basesAt(const std::string& path, const Animator& animator) {
    std::vector<double> bases;
    for (const Adjustable& number : animator.adjustablesAt(path))
        bases.push_back(number.base);
    return bases;
}

} // namespace

void Tunings::set(const Edit& edit, const Animator& animator) {
    Tuning& tuning = byPath_.try_emplace(edit.path, Tuning{{}, basesAt(edit.path, animator)}).first->second;
    tuning = {edit.value, std::move(tuning.inFile), edit.word};
}

std::vector<Adjustable> Tunings::adjustablesAt(const std::string& path, const Animator& animator) const {
    std::vector<Adjustable> numbers = animator.adjustablesAt(path);
    if (const auto tuned = byPath_.find(path); tuned != byPath_.end())
        for (std::size_t i = 0; i < std::min(numbers.size(), tuned->second.value.list.size()); ++i)
            numbers[i].base = tuned->second.value.list[i];
    return numbers;
}

void Tunings::applyTo(Animator& animator) {
    for (auto& [path, tuning] : byPath_)
        if (!std::exchange(tuning.isApplied, true))
            animator.setValue(path, tuning.value.list);
}

void Tunings::carryOverTo(const Animator& reloaded) {
    std::erase_if(byPath_,
                  [&](const auto& entry) { return basesAt(entry.first, reloaded) != entry.second.inFile; });
    for (auto& entry : byPath_)
        entry.second.isApplied = false;
}

std::vector<Edit> Tunings::unsaved() const {
    std::vector<Edit> edits;
    for (const auto& [path, tuning] : byPath_)
        if (!tuning.isSaved)
            edits.push_back({path, tuning.value, {}, tuning.word});
    return edits;
}

void Tunings::markSaved() {
    for (auto& entry : byPath_)
        entry.second.isSaved = true;
}

std::vector<std::string> Tunings::pathsForLoader() const {
    std::vector<std::string> paths;
    for (const auto& entry : byPath_)
        if ((contains(entry.first, ".material.") || isOneOf(split(entry.first, '.').back(), layerKeys)) &&
            !contains(entry.first, ".uniforms."))
            paths.push_back(entry.first);
    return paths;
}

std::vector<std::string> Tunings::choices() const {
    std::vector<std::string> settings;
    for (const Edit& edit : unsaved())
        if (edit.word)
            settings.push_back(edit.path + '=' + spellValue(edit));
    return settings;
}

} // namespace diorama
