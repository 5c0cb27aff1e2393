// How far an export has got, on standard error: a bar on a terminal, and a line now and then elsewhere.
#pragma once

#include "base/clock.hpp"
#include "export/schedule.hpp"

namespace diorama {

class ProgressBar {
public:
    ProgressBar() = default;
    ProgressBar(const ProgressBar&) = delete;
    ProgressBar& operator=(const ProgressBar&) = delete;
    /// Ends the bar's line, so that an error starts on a new line.
    ~ProgressBar() { closeLine(); }

    void operator()(const ExportProgress& progress);

private:
    /// The run-up and the export are timed apart.
    struct Phase {
        Clock::time_point start;
        Clock::time_point lastShown;
    };

    void closeLine();

    std::array<Phase, 2> phases_;
    bool lineIsOpen_ = false;
};

} // namespace diorama
