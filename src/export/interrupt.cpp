#include "export/interrupt.hpp"

#include <atomic>

namespace diorama {
namespace {

constexpr std::array interruptSignals{SIGINT, SIGTERM, SIGHUP};

std::atomic<int> caughtSignal = 0;

} // namespace

InterruptScope::InterruptScope() {
    struct sigaction action{};
    action.sa_handler = [](int number) { caughtSignal = number; };
    action.sa_flags = SA_RESETHAND | SA_RESTART;
    for (std::size_t i = 0; i < interruptSignals.size(); ++i) {
        sigaction(interruptSignals[i], nullptr, &earlier_[i]);
        if (interruptSignals[i] != SIGHUP || earlier_[i].sa_handler != SIG_IGN) // As under nohup.
            sigaction(interruptSignals[i], &action, nullptr);
    }
}

InterruptScope::~InterruptScope() {
    for (std::size_t i = 0; i < interruptSignals.size(); ++i)
        sigaction(interruptSignals[i], &earlier_[i], nullptr);
}

void throwIfInterrupted() {
    if (const int number = caughtSignal)
        throw Interrupted(number);
}

} // namespace diorama
