#include "load/track_targets.hpp"

#include "base/text.hpp"

namespace diorama {

TrackTargets::TrackTargets(Scene& scene) {
    PathResolver paths(scene);
    const auto note = [&](const Slot& slot) {
        if (!slot.object)
            members_.insert(slot.member);
        if (slot.material)
            uniforms_[slot.material].emplace_back(slot.uniform);
    };
    // Most tracks only move an object, and following each of very many would slow the load.
    for (const Track& track : scene.animation.tracks)
        if (!track.target.starts_with("objects.") || contains(lowerCase(track.target), "material"))
            note(paths.follow(track.target, track.scope));
    for (const FormulaSource& formula : scene.formulas)
        if (formula.compiled)
            note(paths.follow(formula.target));
}

bool TrackTargets::driveUniform(const Material& material, std::string_view name) const {
    const auto paths = uniforms_.find(&material);
    return paths != uniforms_.end() &&
           std::ranges::any_of(paths->second, [&](std::string_view path) { return takeName(path, name); });
}

bool TrackTargets::isGiven(const Material& material, const void* member) const {
    bool isWritten = false;
    auto check = [&](const Key& key, const auto& declared) {
        isWritten = isWritten || (&declared == member && material.gives(key.name));
    };
    declareKeys(check, const_cast<Material&>(material)); // It is only read.
    return isWritten || members_.contains(member);
}

} // namespace diorama
