// The helper process's side of isolation: limits on itself, and its two streams.
#pragma once

#include <chrono>
#include <string>
#include <string_view>

namespace diorama::platform {

/// From now on this process is killed if it uses more than this, or if its parent ends. `memoryBytes` is on
/// top of what it has already.
void confineThisProcess(std::size_t memoryBytes, std::chrono::seconds processorTime);

// Both are binary, and throw std::system_error.
std::string readStandardInput();
void writeStandardOutput(std::string_view bytes);

} // namespace diorama::platform
