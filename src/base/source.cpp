#include "base/source.hpp"

#include "base/text.hpp"

#include <algorithm>

namespace diorama {

std::string Location::text() const {
    std::string result = file ? file->path().string() : "diorama";
    if (line > 0)
        result += ':' + std::to_string(line);
    if (line > 0 && column > 0)
        result += ':' + std::to_string(column);
    return result;
}

void Location::pointAt(std::string_view word) {
    constexpr std::size_t furthestSearched = 1000; // A minified file is all one line.
    const std::string_view row = file->line(line).substr(0, furthestSearched);
    caretHint = 0;
    for (std::size_t at = row.find(word); !word.empty() && at != std::string_view::npos && caretHint == 0;
         at = row.find(word, at + 1)) {
        const std::size_t end = at + word.size();
        if (!isWordCharacter(word[0]) ||
            ((at == 0 || !isWordCharacter(row[at - 1])) && (end == row.size() || !isWordCharacter(row[end]))))
            caretHint = static_cast<int>(countCharacters(row.substr(0, at))) + 1;
    }
}

SourceFile::SourceFile(fs::path path, DecodedText content, bool generated)
    : path_(std::move(path)), content_(std::move(content)), generated_(generated) {
    const std::string& all = text();
    for (std::size_t i = 0; i < all.size(); ++i)
        if (all[i] == '\n' || (all[i] == '\r' && all[i + 1] != '\n'))
            lineStarts_.push_back(static_cast<std::uint32_t>(i + 1));
}

int SourceFile::lineAt(std::size_t offset) const {
    return static_cast<int>(std::ranges::upper_bound(lineStarts_, offset) - lineStarts_.begin());
}

Location SourceFile::locate(std::size_t offset) const {
    if (generated_)
        return {shared_from_this()};
    offset = std::min(offset, text().size());
    const int number = lineAt(offset);
    const std::size_t start = lineStarts_[number - 1];
    const std::size_t before = countCharacters(std::string_view(text()).substr(start, offset - start));
    return {shared_from_this(), number, static_cast<int>(before) + 1};
}

std::string_view SourceFile::line(int number) const {
    if (number < 1 || static_cast<std::size_t>(number) > lineStarts_.size())
        return {};
    const std::size_t start = lineStarts_[number - 1];
    std::size_t end =
        static_cast<std::size_t>(number) < lineStarts_.size() ? lineStarts_[number] : text().size();
    while (end > start && isLineEnd(text()[end - 1]))
        --end;
    return std::string_view(text()).substr(start, end - start);
}

Source makeSource(fs::path path, std::string text, bool generated) {
    return std::make_shared<SourceFile>(std::move(path), DecodedText{std::move(text), {}}, generated);
}

Location wholeFile(const fs::path& path) {
    return {makeSource(path, "")};
}

} // namespace diorama
