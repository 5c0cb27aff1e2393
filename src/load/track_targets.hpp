// Which of a scene's values its tracks and formulas drive. Loading must not take such a value for a constant.
#pragma once

#include "scene/path.hpp"

#include <map>
#include <set>

namespace diorama {

/// Points into the scene, whose materials and passes must not move meanwhile.
class TrackTargets {
public:
    explicit TrackTargets(Scene& scene);

    /// `member` is one that keys.hpp declares, and is not an object's.
    template <class T>
    bool drive(const T& member) const {
        return members_.contains(&member);
    }

    bool driveAnyKeyOf(const Material& material) const { return uniforms_.contains(&material); }

    /// The material need not have an entry for the uniform yet.
    bool driveUniform(const Material& material, std::string_view name) const;

    /// Whether the file gives this member of the material, or a track drives it.
    bool isGiven(const Material& material, const void* member) const;

private:
    std::set<const void*> members_;
    /// For each material that a track reaches, the paths that start at its uniforms.
    std::map<const Material*, std::vector<std::string>> uniforms_;
};

} // namespace diorama
