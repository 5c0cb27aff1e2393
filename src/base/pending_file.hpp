// Writing a file so that it appears whole or not at all.
#pragma once

#include "base/source.hpp"
#include "platform/replacement.hpp"

#include <functional>
#include <map>
#include <optional>

namespace diorama {

/// A platform::Replacement whose failures are MachineErrors, in words that name the file and a remedy.
class PendingFile {
public:
    /// A destination that is a symbolic link stays one: the file it points to is replaced.
    explicit PendingFile(const fs::path& destination);

    /// For a program that does the writing.
    const fs::path& temporaryPath() const { return file_->path(); }

    void write(std::string_view bytes);
    /// Waits until the bytes are on the disk. For files that cannot be made again after a power cut.
    void flush();
    void commit();
    /// For a change to the user's own file, which keeps its hard links and its owner.
    void commitKeepingIdentity();

private:
    void attempt(const std::function<void()>& step) const;

    fs::path destination_;
    std::optional<platform::Replacement> file_;
};

/// All of them or none, making the folder. Throws InputError if any is there already.
void writeNewFiles(const fs::path& folder, const std::map<fs::path, std::string>& files);

void writeFile(const fs::path& path, std::string_view bytes);

} // namespace diorama
