// Writing a file so that it appears whole or not at all.
#pragma once

#include "base/descriptor.hpp"
#include "base/source.hpp"

#include <map>

namespace diorama {

/// A hidden file beside its destination. commit() moves it into place; otherwise it is removed.
/// Every failure throws MachineError.
class PendingFile {
public:
    /// A destination that is a symbolic link stays one: the file it points to is replaced.
    explicit PendingFile(const fs::path& destination);
    PendingFile(const PendingFile&) = delete;
    PendingFile& operator=(const PendingFile&) = delete;
    ~PendingFile();

    /// For a program that does the writing.
    const fs::path& temporaryPath() const { return temporary_; }

    void write(std::string_view bytes);

    /// Waits until the bytes are on the disk. For files that cannot be made again after a power cut.
    void flush();

    void commit();

private:
    [[noreturn]] void fail() const;

    fs::path destination_;
    fs::path temporary_;
    Descriptor file_;
};

/// All of them or none, making the folder. Throws InputError if any is there already.
void writeNewFiles(const fs::path& folder, const std::map<fs::path, std::string>& files);

void writeFile(const fs::path& path, std::string_view bytes);

} // namespace diorama
