// Requests from outside to end the process: Ctrl-C, SIGTERM, and a terminal that closes.
#pragma once

#include <cstdint>
#include <functional>
#include <thread>

namespace diorama::platform {

/// There is one at a time.
class SignalListener {
public:
    /// A shell makes a job that it starts in the background ignore Ctrl-C.
    enum class InBackground : std::uint8_t { ignoresCtrlC, hearsCtrlC };

    /// `onSignal` is called for the first signal, on a thread of its own, so it may do anything.
    SignalListener(InBackground inBackground, std::function<void(int signal)> onSignal);
    SignalListener(const SignalListener&) = delete;
    SignalListener& operator=(const SignalListener&) = delete;
    ~SignalListener();

private:
    std::jthread thread_;
};

/// Dying of the signal, rather than exiting, is what stops a shell's loop too.
[[noreturn]] void endBySignal(int signal);

/// A closed pipe and a full quota then give errors that can be reported, and no longer end the process.
void surviveFailedWrites();

} // namespace diorama::platform
