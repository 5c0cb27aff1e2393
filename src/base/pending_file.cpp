#include "base/pending_file.hpp"

#include "base/diagnostic.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <random>

namespace diorama {

PendingFile::PendingFile(const fs::path& destination) : destination_(destination) {
    std::error_code error;
    if (fs::is_symlink(destination, error) && fs::exists(destination, error))
        destination_ = fs::canonical(destination);

    struct stat earlier{};
    const bool replaces = stat(destination_.c_str(), &earlier) == 0;
    if (replaces && !S_ISREG(earlier.st_mode))
        throw MachineError(fmt::format("cannot write \"{}\": it is a folder or a device; choose another name",
                                       destination.string()));

    // Random, because processes on several machines may share the folder.
    std::random_device random;
    const fs::path name =
        destination_.parent_path() / fmt::format(".diorama-{:08x}{:08x}.part", random(), random());
    file_ = Descriptor(open(name.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
    if (!file_)
        fail();
    temporary_ = name;
    if (replaces)
        fchmod(file_.get(), earlier.st_mode & 0777);
}

PendingFile::~PendingFile() {
    if (!temporary_.empty())
        unlink(temporary_.c_str());
}

void PendingFile::write(std::string_view bytes) {
    if (!file_.writeAll(bytes))
        fail();
}

void PendingFile::flush() {
    if (fsync(file_.get()) != 0)
        fail();
}

void PendingFile::commit() {
    if (!file_.close() || rename(temporary_.c_str(), destination_.c_str()) != 0)
        fail();
    temporary_.clear();
}

void PendingFile::fail() const {
    const bool full = errno == ENOSPC || errno == EDQUOT || errno == EFBIG;
    const std::string_view remedy = full              ? "free some space or write somewhere else"
                                    : errno == ENOENT ? "create its folder first"
                                                      : "choose a folder that you can write to";
    const std::string cause = lastSystemError();
    throw MachineError(fmt::format("cannot write \"{}\": {}; {}", destination_.string(), cause, remedy));
}

void writeNewFiles(const fs::path& folder, const std::map<fs::path, std::string>& files) {
    std::error_code error;
    for (const auto& entry : files)
        if (fs::exists(fs::symlink_status(entry.first, error)))
            throw InputError(Code::unreadableFile, wholeFile(entry.first),
                             "this file is already there, so nothing was written", "name a new folder");
    if (fs::create_directories(folder, error); error)
        throw MachineError(
            fmt::format("cannot make the folder \"{}\": {}", folder.string(), error.message()));

    // All are written before any appears, so that a full disk leaves no half a project.
    std::vector<std::unique_ptr<PendingFile>> pending;
    for (const auto& [path, bytes] : files)
        pending.emplace_back(std::make_unique<PendingFile>(path))->write(bytes);
    for (const std::unique_ptr<PendingFile>& file : pending)
        file->commit();
}

void writeFile(const fs::path& path, std::string_view bytes) {
    PendingFile file(path);
    file.write(bytes);
    file.commit();
}

} // namespace diorama
