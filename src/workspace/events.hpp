// What a workspace has to tell whoever is using it.
#pragma once

#include "base/diagnostic.hpp"

#include <span>
#include <variant>

namespace diorama {
namespace event {

/// There is a new stage.
struct Loaded {
    bool isAnotherFile = false;
};
/// There is a new picture.
struct Painted {};
/// The pinned pixel's first result has come.
struct Probed {};
/// What is wrong has changed.
struct Problems {
    Diagnostics added;
    bool areErrorsFixed = false;
};
struct Notice {
    std::string text;
};
/// The scene did not load with the last edit, so that edit has been taken back.
struct EditRefused {
    std::string reason;
};
/// Edits that are lost, each as PATH=VALUE.
struct EditsDropped {
    std::vector<std::string> settings;
};
/// The picture shows the effect of every command before command::Settle, or nothing more can be drawn.
struct Settled {};
struct Quit {};

} // namespace event

using Event = std::variant<event::Loaded, event::Painted, event::Probed, event::Problems, event::Notice,
                           event::EditRefused, event::EditsDropped, event::Settled, event::Quit>;

/// Null if there is none of that kind.
template <class Kind>
const Kind* findEvent(std::span<const Event> events) {
    for (const Event& each : events)
        if (const Kind* found = std::get_if<Kind>(&each))
            return found;
    return nullptr;
}

/// Writes to standard error what a person should know of it, if anything.
void printEvent(const Event& event);

/// The message and its remedy, on one line.
std::string summaryOf(const Diagnostic& diagnostic);

} // namespace diorama
