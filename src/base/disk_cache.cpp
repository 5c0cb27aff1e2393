#include "base/disk_cache.hpp"

#include "base/archive.hpp"
#include "base/files.hpp"
#include "base/pending_file.hpp"
#include "platform/folders.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace diorama {
namespace {

/// Each shard is a folder with its own share of the space, so a store looks at few files.
constexpr std::size_t shardCount = 16;

/// Covers the key too, so that a good entry under the wrong name is also refused.
std::string checksumOf(const Hash& key, std::string_view bytes) {
    return toBytes(hashOf(key, hashBytes(bytes)));
}

} // namespace

DiskCache DiskCache::forUser() {
    const fs::path folder = platform::cacheFolder();
    return DiskCache(folder.empty() ? folder : folder / "diorama");
}

fs::path DiskCache::pathOf(const Hash& key) const {
    return folder_ / fmt::format("{:x}/{:016x}{:016x}", key.low % shardCount, key.high, key.low);
}

std::optional<std::string> DiskCache::load(const Hash& key) const {
    const fs::path path = pathOf(key);
    if (folder_.empty() || !stampOf(path).exists())
        return std::nullopt;
    try {
        const std::string entry = FileSet().read(path, maxBytes_);
        std::string bytes = entry.substr(std::min(entry.size(), sizeof(Hash)));
        if (!entry.starts_with(checksumOf(key, bytes)))
            return std::nullopt;
        std::error_code ignored;
        fs::last_write_time(path, fs::file_time_type::clock::now(), ignored); // Marks it as in use.
        return bytes;
    } catch (const InputError&) {
        return std::nullopt;
    }
}

void DiskCache::store(const Hash& key, std::string_view bytes) const {
    if (folder_.empty() || bytes.size() > maxBytes_ / shardCount)
        return;
    try {
        const fs::path path = pathOf(key);
        fs::create_directories(path.parent_path());
        writeFile(path, checksumOf(key, bytes).append(bytes));
        evictOldest(path.parent_path());
    } catch (const std::runtime_error&) {
        return; // The result will be worked out again next time.
    }
}

void DiskCache::evictOldest(const fs::path& shard) const {
    constexpr std::size_t diskBlock = 4096;
    std::vector<std::pair<FileStamp, fs::path>> entries;
    for (const fs::directory_entry& entry : fs::directory_iterator(shard))
        entries.emplace_back(stampOf(entry.path()), entry.path());
    std::ranges::sort(entries, std::greater{}, [](const auto& entry) { return entry.first.modified; });

    std::size_t used = 0;
    std::error_code ignored;
    for (const auto& [stamp, path] : entries) {
        used += std::max(static_cast<std::size_t>(stamp.size), diskBlock);
        if (used > maxBytes_ / shardCount)
            fs::remove(path, ignored);
    }
}

} // namespace diorama
