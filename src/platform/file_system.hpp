// Which file a path leads to, and what it holds.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <string>
#include <vector>

namespace diorama::platform {

/// What the file system says about a file. All zero for a file that is missing.
struct FileStamp {
    std::uint64_t device = 0;
    std::uint64_t inode = 0;
    std::int64_t size = 0;
    std::int64_t modified = 0; ///< Both times are in nanoseconds since 1970.
    std::int64_t changed = 0;

    bool exists() const { return inode != 0 || changed != 0; }
    bool operator==(const FileStamp&) const = default;
};

FileStamp stampOf(const std::filesystem::path& path);

/// Never waits for a pipe or a device. Throws std::system_error.
std::string readFile(const std::filesystem::path& path, std::size_t expectedSize);

/// Sorted, and empty if the folder cannot be read. Every reload looks for files that are not there, often
/// beside thousands of exported frames, and std::filesystem is slow to list those.
std::vector<std::string> namesIn(const std::filesystem::path& folder,
                                 const std::function<bool(std::string_view)>& isWanted);

} // namespace diorama::platform
