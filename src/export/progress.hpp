// How far an export has got, on standard error: a bar on a terminal, and a line now and then elsewhere.
#pragma once

#include <chrono>
#include <string>

namespace diorama {

class ExportProgress {
public:
    explicit ExportProgress(std::size_t total);
    ExportProgress(const ExportProgress&) = delete;
    ExportProgress& operator=(const ExportProgress&) = delete;

    /// Ends the bar's line, so that an error starts on one of its own.
    ~ExportProgress();

    void advance();

private:
    using Clock = std::chrono::steady_clock;

    std::size_t total_;
    std::size_t done_ = 0;
    bool onTerminal_;
    Clock::time_point start_ = Clock::now();
    Clock::time_point lastShown_ = start_;
    bool barIsOpen_ = false;
};

} // namespace diorama
