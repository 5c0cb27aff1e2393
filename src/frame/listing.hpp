// A trace, arranged by the lines of its source.
#pragma once

#include "frame/probe.hpp"

namespace diorama {

struct TracedLine {
    /// What one assignment gave one name, each time that it ran.
    using Turns = std::vector<const TracedValue*>;

    Location location;
    std::vector<Turns> values;
};

/// In the order of the text, and files in the order in which they first ran. It points into the fragment.
std::vector<TracedLine> linesOf(const Fragment& fragment);

} // namespace diorama
