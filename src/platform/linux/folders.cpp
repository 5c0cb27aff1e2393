#include "platform/folders.hpp"

#include <cstdlib>

namespace diorama::platform {

std::filesystem::path cacheFolder() {
    if (const char* cache = std::getenv("XDG_CACHE_HOME"); cache != nullptr && *cache == '/')
        return cache;
    if (const char* home = std::getenv("HOME"); home != nullptr && *home == '/')
        return std::filesystem::path(home) / ".cache";
    return {};
}

std::filesystem::path runningProgram() {
    return "/proc/self/exe";
}

} // namespace diorama::platform
