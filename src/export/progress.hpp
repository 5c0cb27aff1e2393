// How far an export has got, on standard error: a bar on a terminal, and a line now and then elsewhere.
#pragma once

#include "base/clock.hpp"

#include <string>

namespace diorama {

class ExportProgress {
public:
    /// With fewer than `fewestReported` frames, it says nothing unless they take a while.
    ExportProgress(std::string_view label, std::size_t total, std::size_t fewestReported);
    ExportProgress(const ExportProgress&) = delete;
    ExportProgress& operator=(const ExportProgress&) = delete;

    /// Ends the bar's line, so that an error starts on one of its own.
    ~ExportProgress();

    void advance();

private:
    std::string_view label_;
    bool reportsEnd_;
    std::size_t total_;
    std::size_t done_ = 0;
    bool onTerminal_;
    Clock::time_point start_ = Clock::now();
    Clock::time_point lastShown_ = start_;
    bool barIsOpen_ = false;
};

} // namespace diorama
