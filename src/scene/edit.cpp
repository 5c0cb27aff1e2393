#include "scene/edit.hpp"

#include "base/files.hpp"
#include "base/limits.hpp"
#include "base/pending_file.hpp"
#include "base/text.hpp"
#include "scene/json_path.hpp"
#include "scene/path.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace diorama {
namespace {

/// As few digits as give the number back. What came from a float widget needs only a float's.
std::string spellNumber(double number) {
    const auto narrow = static_cast<float>(number);
    return static_cast<double>(narrow) == number ? fmt::format("{}", narrow + 0.0F)
                                                 : fmt::format("{}", number);
}

std::string spell(const Numbers& value, const Json* earlier) {
    const std::vector<double>& list = value.list;
    const auto inUnitRange = [](double number) { return zeroToOne.holds(number); };
    if (value.kind == Numbers::Kind::color && std::ranges::all_of(list, inUnitRange)) {
        std::string text = "\"#";
        for (std::size_t i = 0; i < list.size(); ++i)
            if (i < 3 || list[i] < 1)
                text += fmt::format("{:02x}", std::lround(list[i] * 255));
        return text + '"';
    }
    if (list.size() == 1 && earlier && earlier->type == Json::Type::boolean)
        return list[0] != 0 ? "true" : "false";
    // A scale that was one number stays one while its three are equal.
    if (earlier && earlier->type == Json::Type::number &&
        std::ranges::count(list, list[0]) == std::ssize(list))
        return spellNumber(list[0]);
    std::vector<std::string> numbers;
    std::ranges::transform(list, std::back_inserter(numbers), spellNumber);
    return list.size() == 1 ? numbers[0] : fmt::format("[{}]", fmt::join(numbers, ", "));
}

void gatherLeaves(const Json& json, std::vector<const Json*>& leaves) {
    if (!json.isArray())
        leaves.push_back(&json);
    for (const Json& item : json.items)
        gatherLeaves(item, leaves);
}

void replaceValue(std::string& text, const Json& earlier, const Numbers& value) {
    std::vector<const Json*> leaves;
    gatherLeaves(earlier, leaves);
    const bool omitsAlpha =
        value.kind == Numbers::Kind::color && leaves.size() == 3 && value.list.back() == 1;
    if (!earlier.isArray() || (leaves.size() != value.list.size() && !omitsAlpha)) {
        text.replace(earlier.begin, earlier.end - earlier.begin, spell(value, &earlier));
        return;
    }
    // Number by number, so that the list's layout and comments stay. Backwards, so that offsets hold.
    for (std::size_t i = leaves.size(); i-- > 0;)
        if (leaves[i]->type != Json::Type::number || leaves[i]->number != value.list[i])
            text.replace(leaves[i]->begin, leaves[i]->end - leaves[i]->begin,
                         spell({{value.list[i]}}, leaves[i]));
}

/// What parts an entry that starts at `start` from the one before it: a line end and an indent, or a space.
std::string gapBefore(const std::string& text, const Json& container, std::size_t start) {
    const std::size_t lineEnd = text.find_last_of("\r\n", start);
    if (lineEnd == std::string::npos || lineEnd < container.begin)
        return " ";
    const std::size_t from = lineEnd > 0 && text.substr(lineEnd - 1, 2) == "\r\n" ? lineEnd - 1 : lineEnd;
    return text.substr(from, text.find_first_not_of(" \t", lineEnd + 1) - from);
}

/// Goes in first, where it needs no comma added elsewhere and cannot part a comment from its line.
void insertMember(std::string& text, const Json& object, const std::string& member) {
    if (object.items.empty()) {
        text.insert(object.begin + 1, member);
        return;
    }
    const std::size_t first = object.items.front().keyBegin;
    text.insert(first, member + ',' + gapBefore(text, object, first));
}

/// A comment that ends the last item's line stays on that line.
void appendItem(std::string& text, const Json& list, const std::string& item) {
    const Json& last = list.items.back();
    const std::string gap = gapBefore(text, list, last.begin);
    const std::size_t next = text.find_first_not_of(" \t,", last.end);
    if (gap == " " || text.compare(next, 2, "//") != 0) {
        text.insert(last.end, ',' + gap + item);
        return;
    }
    const bool hasComma = text.find(',', last.end) < next;
    text.insert(text.find_first_of("\r\n", next), gap + item);
    text.insert(last.end, hasComma ? "" : ",");
}

/// It replaces a key that is already at that time.
void putKey(std::string& text, const Json& keys, double time, const Numbers& value) {
    const auto timeOf = [](const Json& key) {
        const Json& written = *key.find("time");
        return written.isString() ? parseNumber(written.string).value_or(0) : written.number;
    };
    constexpr double sameTime = 0.001;
    const auto later = std::ranges::upper_bound(keys.items, time + sameTime, {}, timeOf);
    const std::string key =
        fmt::format(R"({{ "time": {}, "value": {} }})", spellNumber(time), spellValue(value));
    if (later != keys.items.begin() && timeOf(later[-1]) > time - sameTime)
        replaceValue(text, *later[-1].find("value"), value);
    else if (later == keys.items.end())
        appendItem(text, keys, key);
    else
        text.insert(later->begin, key + ',' + gapBefore(text, keys, later->begin));
}

void applyEdit(std::string& text, const fs::path& file, const Edit& edit) {
    const Source source = makeSource(file, text);
    Json root = parseJson(*source);
    const JsonPlace place = followPath(root, edit.path);
    const std::vector<std::string> keys = missingKeys(place);
    if (const Json* track = place.reached->find("keys"); edit.keyTime && keys.empty() && track) {
        putKey(text, *track, *edit.keyTime, edit.value);
        return;
    }
    if (edit.keyTime)
        throw InputError(Code::unknownTarget, wholeFile(file), "the camera's keys are not in the file",
                         "move its track from --set into the file");
    if (keys.empty()) {
        if (edit.word)
            text.replace(place.reached->begin, place.reached->end - place.reached->begin, spellValue(edit));
        else
            replaceValue(text, *place.reached, edit.value);
        return;
    }
    std::string member = fmt::format("{}: {}", quoteJson(keys.back()), spellValue(edit));
    for (std::size_t i = keys.size() - 1; i-- > 0;)
        member = fmt::format("{}: {{ {} }}", quoteJson(keys[i]), member);

    if (place.reached->isNull())
        text.replace(place.reached->begin, place.reached->end - place.reached->begin, "{ " + member + " }");
    else if (place.reached->isObject())
        insertMember(text, *place.reached, member);
    else
        throw InputError(Code::unknownTarget, place.reached->location(),
                         fmt::format("the file has no place for \"{}\"", edit.path),
                         "write that value by hand");
}

} // namespace

std::string spellValue(const Numbers& value) {
    return spell(value, nullptr);
}

std::string spellValue(const Edit& edit) {
    return edit.word ? quoteJson(*edit.word) : spellValue(edit.value);
}

std::string applyEdits(const SourceFile& source, std::span<const Edit> edits) {
    std::string text = source.text();
    for (const Edit& edit : edits)
        applyEdit(text, source.path(), edit);
    return text;
}

void saveEdits(const SourceFile& source, std::span<const Edit> edits) {
    PendingFile file(matchCase(source.path()));
    file.write(encodeText(applyEdits(source, edits), source.encoding()));
    file.flush();
    // Compared last, to leave an editor the smallest gap in which to slip a save.
    if (decodeText(FileSet().read(source.path(), limits::sceneBytes)).text != source.text())
        throw InputError(Code::unreadableFile, wholeFile(source.path()),
                         "not saved: the file has changed since it was read",
                         "fix its errors or wait for it to load, then save again");
    file.commitKeepingIdentity();
}

} // namespace diorama
