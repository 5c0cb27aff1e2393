// A text file in memory, and places in it.
#pragma once

#include "base/encoding.hpp"

#include <cstdint>
#include <filesystem>
#include <memory>
#include <vector>

namespace diorama {

namespace fs = std::filesystem;

class SourceFile;

/// Lines and columns count from 1, and 0 means unknown. Keeps its file's text alive.
struct Location {
    std::shared_ptr<const SourceFile> file;
    int line = 0;
    int column = 0;
    /// Where the caret goes when there is no column to report.
    int caretHint = 0;

    /// Sets the hint to where `word` first stands in the line, other than as part of a longer name.
    void pointAt(std::string_view word);

    /// "file:line:column", as far as it is known.
    std::string text() const;
};

/// Always held by shared_ptr: make one with makeSource.
class SourceFile : public std::enable_shared_from_this<SourceFile> {
public:
    /// `generated` text is the program's own, so its lines mean nothing to the user and are not reported.
    SourceFile(fs::path path, DecodedText content, bool generated);

    const fs::path& path() const { return path_; }
    const std::string& text() const { return content_.text; }
    Encoding encoding() const { return content_.encoding; }
    bool generated() const { return generated_; }

    Location locate(std::size_t offset) const;
    int lineAt(std::size_t offset) const;
    std::string_view line(int number) const;

private:
    fs::path path_;
    DecodedText content_;
    bool generated_;
    std::vector<std::uint32_t> lineStarts_{0};
};

using Source = std::shared_ptr<const SourceFile>;

Source makeSource(fs::path path, std::string text, bool generated = false);

/// A place that names a file and no line, for binary files.
Location wholeFile(const fs::path& path);

} // namespace diorama
