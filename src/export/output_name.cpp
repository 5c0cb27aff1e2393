#include "export/output_name.hpp"

#include "base/text.hpp"

#include <fmt/format.h>

namespace diorama {
namespace {

OutputFormat formatFor(const fs::path& path) {
    constexpr std::array<std::string_view, 6> endings{".png", ".jpg .jpeg", ".exr", ".mp4", ".webm", ".gif"};
    for (std::size_t i = 0; i < endings.size(); ++i)
        if (isOneOf(extensionOf(path), endings[i]))
            return static_cast<OutputFormat>(i);
    throw UsageError(fmt::format(
        "cannot tell what to write from \"{}\"; end its name in .png, .jpg, .exr, .mp4, .webm or .gif",
        path.string()));
}

} // namespace

OutputName::OutputName(fs::path path) : path_(std::move(path)), format_(formatFor(path_)) {
    const std::string name = path_.filename();
    for (std::size_t at = name.find('%'); at != std::string::npos && !hasManyFrames();
         at = name.find('%', at + 1)) {
        const std::size_t end = name.find_first_not_of("0123456789", at + 1);
        const std::string_view width = std::string_view(name).substr(at + 1, end - at - 1);
        // Not "50%done.png", nor the escaped space in "my%20day.png".
        const bool startsWord = lowerCase(name[end + 1]) >= 'a' && lowerCase(name[end + 1]) <= 'z';
        if (name[end] != 'd' || width.size() > 2 ||
            (!width.starts_with('0') && (startsWord || width.size() > 1)))
            continue;
        counterStart_ = at;
        counterLength_ = end + 1 - at;
        digits_ = static_cast<std::size_t>(parseNumber(width).value_or(0));
    }
}

fs::path OutputName::pathOf(std::size_t frame) const {
    if (!isSequence())
        return path_;
    return path_.parent_path() / path_.filename().string().replace(counterStart_, counterLength_,
                                                                   fmt::format("{:0{}}", frame, digits_));
}

void refuseToReplaceInput(const fs::path& output, const FileSet& inputs) {
    const FileStamp stamp = stampOf(output);
    if (!stamp.exists())
        return;
    for (const auto& [path, record] : inputs.records())
        if (record.stamp.device == stamp.device && record.stamp.inode == stamp.inode)
            throw UsageError(fmt::format(
                "\"{}\" is an input of this run and would be lost; choose another name for the output",
                output.string()));
}

} // namespace diorama
