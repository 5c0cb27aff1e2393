// Values that have been changed in the panel, by their paths.
#pragma once

#include "frame/animator.hpp"
#include "scene/edit.hpp"

namespace diorama {

/// A change waits here until the next frame, because the last one may still be being painted.
class Tunings {
public:
    void set(const Edit& edit, const Animator& animator);

    /// The animator's numbers, with a change that it has yet to be given.
    std::vector<Adjustable> adjustablesAt(const std::string& path, const Animator& animator) const;

    void applyTo(Animator& animator);

    /// For a reload. Where the file now has another value, it has the last word.
    void carryOverTo(const Animator& reloaded);

    std::vector<Edit> unsaved() const;
    void markSaved();

    /// Those that are in a material written in place, which the loader must not merge with its like.
    std::vector<std::string> inlineMaterialPaths() const;

private:
    struct Tuning {
        Numbers value;
        std::vector<double> inFile;
        bool isApplied = false;
        bool isSaved = false;
    };

    std::map<std::string, Tuning> byPath_;
};

} // namespace diorama
