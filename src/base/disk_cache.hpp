// Results kept between runs, by the hash of what they were made from.
// A cache that is missing, damaged or read-only only makes things slower: nothing here reports a failure.
#pragma once

#include "base/hash.hpp"
#include "base/limits.hpp"
#include "base/source.hpp"

#include <optional>

namespace diorama {

/// Safe to use from several threads and processes at once.
class DiskCache {
public:
    /// With an empty folder it keeps nothing.
    explicit DiskCache(fs::path folder = {}, std::size_t maxBytes = limits::cacheBytes)
        : folder_(std::move(folder)), maxBytes_(maxBytes) {}

    /// $XDG_CACHE_HOME/diorama, or ~/.cache/diorama.
    static DiskCache forUser();

    std::optional<std::string> load(const Hash& key) const;
    void store(const Hash& key, std::string_view bytes) const;

private:
    fs::path pathOf(const Hash& key) const;
    void evictOldest(const fs::path& shard) const;

    fs::path folder_;
    std::size_t maxBytes_;
};

} // namespace diorama
