#include "platform/drivers.hpp"

#include "platform/folders.hpp"
#include "platform/linux/descriptor.hpp"

#include <cerrno>
#include <cstdlib>
#include <fcntl.h>
#include <sys/statvfs.h>
#include <unistd.h>

namespace diorama::platform {
namespace {

/// The folder need not exist yet.
bool isNearlyFull(std::filesystem::path folder) {
    constexpr off_t wantedBytes = 4 << 20;
    struct statvfs disk{};
    while (statvfs(folder.c_str(), &disk) != 0 && folder.has_relative_path())
        folder = folder.parent_path();
    if (disk.f_blocks > 0 && disk.f_bavail * disk.f_frsize < wantedBytes)
        return true;
    // A user's quota shows only when space is asked for.
    const Descriptor trial(open(folder.c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0600));
    return (!trial || fallocate(trial.get(), 0, 0, wantedBytes / 2) != 0) &&
           (errno == EDQUOT || errno == ENOSPC);
}

} // namespace

void configureDrivers() {
    // Without a card, loading the drivers for cards only slows the start.
    if (access("/dev/dri", F_OK) != 0)
        setenv("VK_LOADER_DRIVERS_DISABLE", "intel_*,radeon_*,nouveau_*,virtio_*,gfxstream_*", 0);

    // Mesa maps the index of its cache without reserving the space, so a full disk would be a SIGBUS.
    const char* chosen = std::getenv("MESA_SHADER_CACHE_DIR");
    if (const std::filesystem::path folder = chosen ? chosen : cacheFolder();
        !folder.empty() && isNearlyFull(folder))
        setenv("MESA_SHADER_CACHE_DISABLE", "true", 0);
}

} // namespace diorama::platform
