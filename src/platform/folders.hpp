// Where the system keeps things.
#pragma once

#include <filesystem>

namespace diorama::platform {

/// For the caches of all of this user's programs. Empty if there is no such folder.
std::filesystem::path cacheFolder();

/// A path that leads to the running program, even after its file has been replaced.
std::filesystem::path runningProgram();

} // namespace diorama::platform
