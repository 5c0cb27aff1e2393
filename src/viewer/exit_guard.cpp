#include "viewer/exit_guard.hpp"

#include "base/clock.hpp"
#include "gpu/instance.hpp"

#include <poll.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include <csignal>

namespace diorama {
namespace {

std::atomic<int> signalledDescriptor = -1;

void onExitSignal(int /*number*/) {
    const int saved = errno;
    eventfd_write(signalledDescriptor, 1);
    errno = saved;
}

void handleExitSignals(void (*handler)(int)) {
    for (const int number : {SIGINT, SIGTERM})
        if (std::signal(number, handler) == SIG_IGN) // As a shell leaves SIGINT for a job in the background.
            std::signal(number, SIG_IGN);
}

} // namespace

ExitGuard::ExitGuard(std::function<void()> notify)
    : notify_(std::move(notify)), start_(eventfd(0, EFD_CLOEXEC)), finish_(eventfd(0, EFD_CLOEXEC)),
      thread_([this] { run(); }) {
    signalledDescriptor = start_.get();
    handleExitSignals(onExitSignal);
}

ExitGuard::~ExitGuard() {
    handleExitSignals(SIG_DFL);
    eventfd_write(finish_.get(), 1);
}

void ExitGuard::startCountdown() {
    isCountingDown_ = true;
    eventfd_write(start_.get(), 1);
}

void ExitGuard::run() {
    std::array<pollfd, 2> events{{{finish_.get(), POLLIN}, {start_.get(), POLLIN}}};
    while (poll(events.data(), events.size(), -1) <= 0) {
    }
    if (events[0].revents != 0)
        return;
    if (!isCountingDown_.exchange(true))
        notify_();
    for (const Clock::time_point end = after(1); Clock::now() < end;)
        if (poll(events.data(), 1, 50) > 0)
            return;
    _exit(gpu::validationMessageCount() > 0 ? exitMachine : status_.load());
}

} // namespace diorama
