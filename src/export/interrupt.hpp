// Ctrl-C, turned into an exception, so that what is half written is cleared away.
#pragma once

#include <array>
#include <csignal>
#include <exception>

namespace diorama {

struct Interrupted : std::exception {
    explicit Interrupted(int number) : signal(number) {}

    int signal;
};

/// While one exists, a first SIGINT, SIGTERM or SIGHUP is only noted. A second ends the process as usual.
class InterruptScope {
public:
    InterruptScope();
    InterruptScope(const InterruptScope&) = delete;
    InterruptScope& operator=(const InterruptScope&) = delete;
    ~InterruptScope();

private:
    std::array<struct sigaction, 3> earlier_{};
};

void throwIfInterrupted();

} // namespace diorama
