#include "base/pending_file.hpp"

#include "base/diagnostic.hpp"

#include <fmt/format.h>

namespace diorama {

PendingFile::PendingFile(const fs::path& destination) : destination_(destination) {
    std::error_code error;
    if (fs::is_symlink(destination, error) && fs::exists(destination, error))
        destination_ = fs::canonical(destination);

    if (fs::exists(destination_, error) && !fs::is_regular_file(destination_, error))
        throw MachineError(fmt::format("cannot write \"{}\": it is a folder or a device; choose another name",
                                       destination.string()));
    if (platform::isReadOnly(destination_))
        throw MachineError(
            fmt::format("cannot write \"{}\": it is read-only; make it writable, or use a copy of it",
                        destination.string()));
    attempt([&] { file_.emplace(destination_); });
}

void PendingFile::write(std::string_view bytes) {
    attempt([&] { file_->write(bytes); });
}

void PendingFile::flush() {
    attempt([&] { file_->flush(); });
}

void PendingFile::commit() {
    attempt([&] { file_->commit(); });
}

void PendingFile::commitKeepingIdentity() {
    attempt([&] { file_->commitKeepingIdentity(); });
}

void PendingFile::attempt(const std::function<void()>& step) const {
    try {
        step();
    } catch (const std::system_error& failure) {
        const int number = failure.code().value();
        const bool full = number == ENOSPC || number == EDQUOT || number == EFBIG;
        const std::string_view remedy = full               ? "free some space or write somewhere else"
                                        : number == ENOENT ? "create its folder first"
                                                           : "choose a folder that you can write to";
        throw MachineError(
            fmt::format("cannot write \"{}\": {}; {}", destination_.string(), causeOf(failure), remedy));
    }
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
