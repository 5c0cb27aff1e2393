// Writing a file so that it appears whole or not at all.
#pragma once

#include <filesystem>
#include <memory>
#include <string_view>

namespace diorama::platform {

/// A hidden file beside its destination, with the destination's owner and permissions as far as this user may
/// give those. It is removed unless it is committed. Every failure throws std::system_error.
class Replacement {
public:
    /// The destination must be a regular file that is not read-only, or be missing.
    explicit Replacement(const std::filesystem::path& destination);
    ~Replacement();

    const std::filesystem::path& path() const;

    void write(std::string_view bytes);
    /// Waits until the bytes are on the disk.
    void flush();

    /// The destination becomes a new file, in one step.
    void commit();

    /// The same, unless a new file would lose the destination's hard links, owner or access list. Then the
    /// bytes are copied into the destination. If that fails part way, the hidden file stays.
    void commitKeepingIdentity();

private:
    struct Handles;
    std::unique_ptr<Handles> handles_;
};

/// Whether the file is there and is marked as not to be changed.
bool isReadOnly(const std::filesystem::path& file);

} // namespace diorama::platform
