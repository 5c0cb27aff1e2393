// Running code that cannot be trusted with a damaged file.
#pragma once

#include <chrono>
#include <functional>
#include <optional>
#include <string>

namespace diorama {

struct Allowance {
    std::size_t memoryBytes = 0; ///< On top of what the process already uses.
    std::chrono::seconds processorTime{};
};

/// Runs `job` in a forked copy of this process and returns what it returned, or nothing if it crashed,
/// threw or went over its allowance. The copy has one thread, so `job` must not take a lock that
/// another thread could have held at the fork; the C library's own locks are safe.
std::optional<std::string> runIsolated(const Allowance& allowance, const std::function<std::string()>& job);

} // namespace diorama
