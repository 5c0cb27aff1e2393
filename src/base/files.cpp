#include "base/files.hpp"

#include "base/embedded.hpp"
#include "base/limits.hpp"
#include "base/text.hpp"

#include <fmt/format.h>
#include <memory>

#include <algorithm>
#include <chrono>

namespace diorama {
namespace {

bool isSettled(const FileStamp& stamp) {
    constexpr std::chrono::seconds coarsestTimestamps{2};
    const auto now = std::chrono::system_clock::now().time_since_epoch();
    return std::chrono::abs(now - std::chrono::nanoseconds(stamp.changed)) > coarsestTimestamps;
}

const EmbeddedFile* findEmbedded(const fs::path& path) {
    if (!isEmbedded(path))
        return nullptr;
    const std::string name = path.lexically_normal().native().substr(embeddedRoot.size());
    const auto files = embeddedFiles();
    const auto found = std::ranges::find(files, name, &EmbeddedFile::path);
    return found == files.end() ? nullptr : &*found;
}

InputError missingFileError(const fs::path& path) {
    const auto nearest = nearestName(path.filename().string(),
                                     platform::namesIn(path.parent_path(), [](std::string_view name) {
                                         return name != "." && name != "..";
                                     }));
    return {Code::missingFile,
            {},
            fmt::format("cannot find \"{}\"", path.string()),
            nearest ? fmt::format("did you mean \"{}\"?", *nearest)
                    : "create it or correct the path; a path in a file is relative to that file"};
}

InputError unreadableError(const fs::path& path, std::string_view cause) {
    return {Code::unreadableFile,
            {},
            fmt::format("cannot read \"{}\": {}", path.string(), cause),
            "name an ordinary file that you have permission to read"};
}

} // namespace

std::string FileSet::read(const fs::path& path, std::size_t maxBytes) {
    if (const EmbeddedFile* embedded = findEmbedded(path))
        return std::string(embedded->bytes);

    // Stamped before it is read: a write that overlaps the read then shows up as a change.
    const fs::path actual = matchCase(path);
    const FileStamp stamp = stampOf(actual);
    const auto [record, isFirstRead] = records_.try_emplace(actual, FileRecord{stamp});

    std::error_code error;
    const fs::file_status status = fs::status(actual, error);
    if (status.type() == fs::file_type::not_found)
        throw missingFileError(path);
    if (!error && !fs::is_regular_file(status))
        throw unreadableError(path, fs::is_directory(status) ? "it is a folder" : "it is a device or a pipe");
    if (static_cast<std::size_t>(stamp.size) > maxBytes)
        throw InputError(Code::limit, {},
                         fmt::format("\"{}\" is larger than the limit of {} MiB", path.string(),
                                     maxBytes / limits::mebibyte),
                         "make the file smaller, or split it");

    const bool settled = isSettled(stamp);
    try {
        std::string bytes = platform::readFile(actual, static_cast<std::size_t>(stamp.size));
        if (isFirstRead)
            record->second = {stamp, hashBytes(bytes), settled};
        return bytes;
    } catch (const std::system_error& failure) {
        throw unreadableError(path, causeOf(failure));
    }
}

Source FileSet::readText(const fs::path& path, std::size_t maxBytes, Diagnostics& diagnostics) {
    Source source = std::make_shared<SourceFile>(path, decodeText(read(path, maxBytes)), false);
    if (source->encoding().charset == Charset::windows1252) {
        const std::string& text = source->text();
        const auto first = std::ranges::find_if(text, [](char c) { return (c & 0x80) != 0; });
        diagnostics.warning(Code::legacyEncoding,
                            source->locate(static_cast<std::size_t>(first - text.begin())),
                            "this file is not UTF-8, so it was read as Windows-1252", "save it as UTF-8");
    }
    return source;
}

fs::path FileSet::note(const fs::path& path) {
    fs::path actual = matchCase(path);
    if (std::error_code ignored; !fs::is_regular_file(actual, ignored))
        read(path, 0); // For its message.
    records_.try_emplace(actual, FileRecord{stampOf(actual)});
    return actual;
}

bool FileSet::exists(const fs::path& path) {
    if (findEmbedded(path) != nullptr || stampOf(matchCase(path)).exists())
        return true;
    records_.try_emplace(path);
    return false;
}

void FileSet::add(const FileSet& others) {
    records_.insert(others.records_.begin(), others.records_.end());
}

std::vector<fs::path> FileSet::paths() const {
    std::vector<fs::path> paths;
    for (const auto& entry : records_)
        paths.push_back(entry.first);
    return paths;
}

bool FileSet::changed() {
    for (auto& [path, record] : records_) {
        if (stampOf(record.stamp.exists() ? path : matchCase(path)) != record.stamp)
            return true;
        if (record.stampSuffices)
            continue;
        const bool settled = isSettled(record.stamp);
        try {
            if (hashBytes(platform::readFile(path, static_cast<std::size_t>(record.stamp.size))) !=
                record.content)
                return true;
        } catch (const std::system_error&) {
            return true;
        }
        record.stampSuffices = settled;
    }
    return false;
}

fs::path resolvePath(const fs::path& folder, std::string_view written) {
    std::string path(written);
    std::ranges::replace(path, '\0', '?');
    if (contains(path, "\\") && !stampOf(folder / path).exists()) // A name may have a backslash of its own.
        std::ranges::replace(path, '\\', '/');
    const fs::path joined = folder / path;
    // "a/../b" reads better as "b", but is another file where "a" is a link.
    const fs::path tidy = joined.lexically_normal();
    return tidy == joined || stampOf(tidy) == stampOf(joined) ? tidy : joined;
}

fs::path matchCase(const fs::path& path) {
    if (stampOf(path).exists())
        return path;
    fs::path found;
    for (const fs::path& part : path) {
        if (stampOf(found / part).exists()) {
            found /= part;
            continue;
        }
        const std::string wanted = foldedName(part.string());
        const std::vector<std::string> matches = platform::namesIn(found, [&](std::string_view name) {
            return std::ranges::all_of(name, [](char c) { return (c & 0x80) == 0; })
                       ? equalIgnoringCase(name, wanted)
                       : foldedName(std::string(name)) == wanted;
        });
        if (matches.empty())
            return path;
        found /= matches.front();
    }
    return found;
}

std::string extensionOf(const fs::path& path) {
    return lowerCase(path.extension().string());
}

bool isEmbedded(const fs::path& path) {
    return path.native().starts_with(embeddedRoot);
}

fs::path embeddedPath(std::string_view path) {
    return std::string(embeddedRoot).append(path);
}

} // namespace diorama
