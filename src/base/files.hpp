// Reading input. Every read is recorded, so that a result knows which files it came from.
#pragma once

#include "base/diagnostic.hpp"
#include "base/hash.hpp"
#include "platform/file_system.hpp"

#include <map>

namespace diorama {

using platform::FileStamp;
using platform::stampOf;

/// One file as it was when it was read, or found missing.
struct FileRecord {
    FileStamp stamp;
    Hash content;
    /// Timestamps are coarse: a file read just after a write can be written again with the same stamp.
    /// While that is possible, only the content tells.
    bool stampSuffices = true;
};

/// Texts that stand in for files, by the path that each would have.
using Tabs = std::map<fs::path, Source>;

class FileSet {
public:
    /// The bytes of a regular or embedded file. Throws InputError, with no location.
    std::string read(const fs::path& path, std::size_t maxBytes);

    /// The same, decoded.
    Source readText(const fs::path& path, std::size_t maxBytes, Diagnostics& diagnostics);

    /// Records a regular file that another program is to read, and returns its true path. Throws as read()
    /// does.
    fs::path note(const fs::path& path);

    /// Whether the file is there. If not, it is recorded, so that its arrival counts as a change.
    bool exists(const fs::path& path);

    void add(const FileSet& others);
    void add(const fs::path& path, const FileRecord& record) { records_.emplace(path, record); }

    /// Whether reading the files again could give anything else.
    bool changed();

    std::vector<fs::path> paths() const;
    const std::map<fs::path, FileRecord>& records() const { return records_; }

private:
    std::map<fs::path, FileRecord> records_;
};

/// A path as a person wrote it in a file in `folder`. Backslashes and letter case are forgiven.
fs::path resolvePath(const fs::path& folder, std::string_view written);

/// The existing file that differs from `path` only in letter case, or else `path`.
fs::path matchCase(const fs::path& path);

/// In lower case, with the dot.
std::string extensionOf(const fs::path& path);

fs::path embeddedPath(std::string_view path);
bool isEmbedded(const fs::path& path);

} // namespace diorama
