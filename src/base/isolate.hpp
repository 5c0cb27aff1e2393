// Running code that cannot be trusted with a damaged file. It runs in a helper: this program, started again.
#pragma once

#include <chrono>
#include <optional>
#include <span>
#include <string>

namespace diorama {

struct IsolatedJob {
    std::string_view name;
    std::string (*run)(std::string_view input);
};

struct Allowance {
    std::size_t memoryBytes = 0; ///< On top of the program and its input.
    std::chrono::seconds processorTime{};
    /// On the clock, for a job that waits for ever. It is longer, because the machine may be busy.
    std::chrono::seconds wallTime = 6 * processorTime;
};

/// What the job returned, or nothing if it crashed, threw or went over its allowance. Throws MachineError if
/// no process can be started.
std::optional<std::string> runIsolated(const IsolatedJob& job, std::string_view input,
                                       const Allowance& allowance);

/// Every program that calls runIsolated() calls this first thing in main(), with the jobs that it may be
/// asked for. In a helper it runs the job and ends the process. Otherwise it returns at once.
void serveIsolatedJob(int argc, const char* const* argv, std::span<const IsolatedJob* const> jobs);

} // namespace diorama
