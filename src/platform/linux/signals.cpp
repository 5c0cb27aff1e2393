#include "platform/signals.hpp"

#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <semaphore.h>
#include <unistd.h>

namespace diorama::platform {
namespace {

constexpr std::array endingSignals{SIGINT, SIGTERM, SIGHUP};

std::array<struct sigaction, endingSignals.size()> earlierActions;
std::atomic<int> caughtSignal = 0;
sem_t listenerWakes; ///< Posting to it is one of the few things that a signal handler may do.

void noteSignal(int number) {
    const int saved = errno;
    caughtSignal = number;
    sem_post(&listenerWakes);
    errno = saved;
}

} // namespace

SignalListener::SignalListener(InBackground inBackground, std::function<void(int)> onSignal) {
    caughtSignal = 0;
    sem_init(&listenerWakes, 0, 0);
    thread_ = std::jthread([onSignal = std::move(onSignal)] {
        TEMP_FAILURE_RETRY(sem_wait(&listenerWakes));
        if (const int number = caughtSignal)
            onSignal(number);
    });

    struct sigaction action{};
    action.sa_handler = noteSignal;
    action.sa_flags = SA_RESTART;
    for (std::size_t i = 0; i < endingSignals.size(); ++i) {
        sigaction(endingSignals[i], nullptr, &earlierActions[i]);
        if (earlierActions[i].sa_handler != SIG_IGN || // As SIGHUP is under nohup.
            (endingSignals[i] == SIGINT && inBackground == InBackground::hearsCtrlC))
            sigaction(endingSignals[i], &action, nullptr);
    }
}

SignalListener::~SignalListener() {
    for (std::size_t i = 0; i < endingSignals.size(); ++i)
        sigaction(endingSignals[i], &earlierActions[i], nullptr);
    sem_post(&listenerWakes);
}

void endBySignal(int signal) {
    std::signal(signal, SIG_DFL);
    std::raise(signal);
    std::_Exit(128 + signal); // The first process of a container cannot be killed that way.
}

void surviveFailedWrites() {
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);
}

} // namespace diorama::platform
