#include "platform/file_system.hpp"

#include "platform/linux/descriptor.hpp"

#include <algorithm>
#include <dirent.h>
#include <fcntl.h>
#include <memory>
#include <sys/stat.h>

namespace diorama::platform {

FileStamp stampOf(const std::filesystem::path& path) {
    const auto toNanoseconds = [](const timespec& time) {
        return std::int64_t{time.tv_sec} * 1'000'000'000 + time.tv_nsec;
    };
    struct stat status{};
    if (stat(path.c_str(), &status) != 0)
        return {};
    return {status.st_dev, status.st_ino, status.st_size, toNanoseconds(status.st_mtim),
            toNanoseconds(status.st_ctim)};
}

std::string readFile(const std::filesystem::path& path, std::size_t expectedSize) {
    return Descriptor(checked(open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK))).readAll(expectedSize);
}

std::vector<std::string> namesIn(const std::filesystem::path& folder,
                                 const std::function<bool(std::string_view)>& isWanted) {
    std::vector<std::string> names;
    const auto close = [](DIR* open) { closedir(open); };
    const std::unique_ptr<DIR, decltype(close)> list(opendir(folder.empty() ? "." : folder.c_str()));
    while (const dirent* entry = list ? readdir(list.get()) : nullptr)
        if (isWanted(entry->d_name))
            names.emplace_back(entry->d_name);
    std::ranges::sort(names);
    return names;
}

} // namespace diorama::platform
