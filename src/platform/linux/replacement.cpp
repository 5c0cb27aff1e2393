#include "platform/replacement.hpp"

#include "platform/cleanup.hpp"
#include "platform/file_system.hpp"
#include "platform/linux/descriptor.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <fcntl.h>
#include <optional>
#include <random>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

namespace diorama::platform {
namespace {

/// Access lists are among them. False if any was left behind.
bool copyExtendedAttributes(const std::filesystem::path& from, const Descriptor& to) {
    const auto fetch = [](const auto& get) {
        std::string bytes(std::max<ssize_t>(get(nullptr, 0), 0), '\0');
        bytes.resize(std::clamp<ssize_t>(get(bytes.data(), bytes.size()), 0, std::ssize(bytes)));
        return bytes;
    };
    const std::string names =
        fetch([&](char* out, std::size_t size) { return listxattr(from.c_str(), out, size); });
    bool copiedAll = true;
    for (std::size_t at = 0; at < names.size(); at = names.find('\0', at) + 1) {
        const std::string value =
            fetch([&](char* out, std::size_t size) { return getxattr(from.c_str(), &names[at], out, size); });
        copiedAll = fsetxattr(to.get(), &names[at], value.data(), value.size(), 0) == 0 && copiedAll;
    }
    return copiedAll;
}

} // namespace

struct Replacement::Handles {
    std::filesystem::path destination;
    std::filesystem::path path;
    Descriptor file;
    std::optional<Cleanup> remover;
    bool canStandIn = true; ///< Nothing but the contents tells it from the destination.
};

Replacement::Replacement(const std::filesystem::path& destination) : handles_(std::make_unique<Handles>()) {
    // Random, because processes on several machines may share the folder.
    std::random_device random;
    Handles& h = *handles_;
    h.destination = destination;
    h.path = destination.parent_path() / fmt::format(".diorama-{:08x}{:08x}.part", random(), random());

    const auto postponed = postponeCleanups();
    h.file = Descriptor(checked(open(h.path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666)));
    h.remover.emplace([&h] { unlink(h.path.c_str()); });

    if (struct stat earlier{}; stat(destination.c_str(), &earlier) == 0) {
        fchmod(h.file.get(), earlier.st_mode & 0777);
        const bool hasAttributes = copyExtendedAttributes(destination, h.file);
        const bool hasOwner = fchown(h.file.get(), earlier.st_uid, earlier.st_gid) == 0;
        h.canStandIn = hasAttributes && hasOwner && earlier.st_nlink == 1;
    }
}

Replacement::~Replacement() {
    if (handles_->remover)
        handles_->remover->run();
}

const std::filesystem::path& Replacement::path() const {
    return handles_->path;
}

void Replacement::write(std::string_view bytes) {
    handles_->file.writeAll(bytes);
}

void Replacement::flush() {
    checked(fsync(handles_->file.get()));
}

void Replacement::commit() {
    handles_->file.close();
    const auto postponed = postponeCleanups();
    checked(rename(handles_->path.c_str(), handles_->destination.c_str()));
    handles_->remover.reset();
}

void Replacement::commitKeepingIdentity() {
    if (handles_->canStandIn) {
        commit();
        return;
    }
    const std::string bytes = readFile(handles_->path, 0);
    const auto size = static_cast<off_t>(bytes.size());
    Descriptor target(checked(open(handles_->destination.c_str(), O_WRONLY | O_CLOEXEC)));
    // The space is taken first, so that a full disk leaves the old contents whole.
    if (size > 0 && fallocate(target.get(), FALLOC_FL_KEEP_SIZE, 0, size) != 0 && errno != EOPNOTSUPP)
        checked(-1);

    const auto postponed = postponeCleanups();
    handles_->remover.reset();
    target.writeAll(bytes);
    checked(ftruncate(target.get(), size));
    checked(fsync(target.get()));
    target.close();
    unlink(handles_->path.c_str());
}

bool isReadOnly(const std::filesystem::path& file) {
    // Root may write to anything, so the mode is looked at too.
    struct stat status{};
    return stat(file.c_str(), &status) == 0 &&
           ((status.st_mode & 0222) == 0 || faccessat(AT_FDCWD, file.c_str(), W_OK, AT_EACCESS) != 0);
}

} // namespace diorama::platform
