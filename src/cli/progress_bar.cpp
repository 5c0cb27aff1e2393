#include "cli/progress_bar.hpp"

#include "platform/terminal.hpp"

#include <fmt/format.h>

#include <cmath>

namespace diorama {

void ProgressBar::closeLine() {
    if (std::exchange(lineIsOpen_, false))
        std::fputs("\n", stderr);
}

void ProgressBar::operator()(const ExportProgress& progress) {
    using namespace std::chrono_literals;
    constexpr std::size_t barWidth = 24;
    constexpr std::size_t longRunUp = 1000;
    const auto [isRunUp, done, total] = progress;
    const Clock::time_point now = Clock::now();
    const bool onTerminal = platform::errorsGoToTerminal();
    Phase& phase = phases_[isRunUp ? 1 : 0];
    if (done == 0)
        phase = {now, now};
    // A short run-up is mentioned only if it takes a while.
    const bool reportsEnd = !isRunUp || total >= longRunUp || phase.lastShown != phase.start;
    if (done == 0 || total < 2 ||
        ((done < total || !reportsEnd) && now - phase.lastShown < (onTerminal ? 100ms : 5000ms)))
        return;
    phase.lastShown = now;

    const double rate = static_cast<double>(done) / std::max(secondsSince(phase.start), 1e-6);
    const long left = std::lround(static_cast<double>(total - done) / rate);
    const std::string status =
        fmt::format("{}frame {}/{}, {:.1f} frames/s, {}:{:02} left", isRunUp ? "running up: " : "", done,
                    total, rate, left / 60, left % 60);
    const std::string bar(barWidth * done / total, '#');
    std::fputs(
        (onTerminal ? fmt::format("\r[{:.<{}}] {}\x1b[K", bar, barWidth, status) : status + '\n').c_str(),
        stderr);
    lineIsOpen_ = onTerminal;
    if (done == total)
        closeLine();
}

} // namespace diorama
