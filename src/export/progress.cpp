#include "export/progress.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cmath>

namespace diorama {

ExportProgress::ExportProgress(std::string_view label, std::size_t total, std::size_t fewestReported)
    : label_(label), reportsEnd_(total >= fewestReported), total_(total),
      onTerminal_(isatty(STDERR_FILENO) != 0) {}

ExportProgress::~ExportProgress() {
    if (barIsOpen_)
        std::fputs("\n", stderr);
}

void ExportProgress::advance() {
    using namespace std::chrono_literals;
    constexpr std::size_t barWidth = 24;
    const Clock::time_point now = Clock::now();
    ++done_;
    if (total_ < 2 || ((done_ < total_ || !reportsEnd_) && now - lastShown_ < (onTerminal_ ? 100ms : 5000ms)))
        return;
    lastShown_ = now;
    reportsEnd_ = true;

    const double rate =
        static_cast<double>(done_) / std::max(std::chrono::duration<double>(now - start_).count(), 1e-6);
    const long left = std::lround(static_cast<double>(total_ - done_) / rate);
    const std::string status = fmt::format("{} {}/{}, {:.1f} frames/s, {}:{:02} left", label_, done_, total_,
                                           rate, left / 60, left % 60);
    const std::string bar(barWidth * done_ / total_, '#');
    std::fputs(
        (onTerminal_ ? fmt::format("\r[{:.<{}}] {}\x1b[K", bar, barWidth, status) : status + '\n').c_str(),
        stderr);
    barIsOpen_ = onTerminal_;
}

} // namespace diorama
