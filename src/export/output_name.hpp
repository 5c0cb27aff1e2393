// What an output's name asks for.
#pragma once

#include "base/files.hpp"

namespace diorama {

enum class OutputFormat : std::uint8_t { png, jpeg, exr, mp4, webm, gif };

class OutputName {
public:
    /// Throws UsageError for an ending that it does not know.
    explicit OutputName(fs::path path);

    OutputFormat format() const { return format_; }
    bool isVideo() const { return format_ >= OutputFormat::mp4; }

    /// A picture's name with %d or %04d in it. Any other %, and any in a folder's name, is just a character.
    bool isSequence() const { return counterLength_ > 0; }

    bool hasManyFrames() const { return isVideo() || isSequence(); }

    const fs::path& path() const { return path_; }
    fs::path pathOf(std::size_t frame) const;

private:
    fs::path path_;
    OutputFormat format_;
    std::size_t counterStart_ = 0;
    std::size_t counterLength_ = 0;
    std::size_t digits_ = 0;
};

/// Throws UsageError if `output` is one of the inputs, by any name.
void refuseToReplaceInput(const fs::path& output, const FileSet& inputs);

} // namespace diorama
