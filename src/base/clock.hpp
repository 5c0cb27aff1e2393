// Wall-clock time, for pacing and for reports. A frame never depends on it.
#pragma once

#include <chrono>
#include <optional>

namespace diorama {

using Clock = std::chrono::steady_clock;

/// A moment at which something is due, if anything is.
using Deadline = std::optional<Clock::time_point>;

inline Clock::time_point after(double seconds, Clock::time_point start = Clock::now()) {
    return start + std::chrono::duration_cast<Clock::duration>(std::chrono::duration<double>(seconds));
}

inline double secondsSince(Clock::time_point start) {
    return std::chrono::duration<double>(Clock::now() - start).count();
}

inline Deadline earliest(std::initializer_list<Deadline> deadlines) {
    Deadline first;
    for (const Deadline& deadline : deadlines)
        if (deadline && (!first || *deadline < *first))
            first = deadline;
    return first;
}

} // namespace diorama
