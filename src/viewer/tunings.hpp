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

    /// Those in a material written in place, which must not be merged with its like, and layers that must be
    /// compiled.
    std::vector<std::string> pathsForLoader() const;

    /// The words that are not yet saved, as --set takes them. Only a new load brings them in.
    std::vector<std::string> choices() const;

private:
    struct Tuning {
        Numbers value;
        std::vector<double> inFile;
        std::optional<std::string> word;
        bool isApplied = false;
        bool isSaved = false;
    };

    std::map<std::string, Tuning> byPath_;
};

} // namespace diorama
