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
    if (!earlier.isArray() || leaves.size() != value.list.size()) {
        text.replace(earlier.begin, earlier.end - earlier.begin, spell(value, &earlier));
        return;
    }
    // Number by number, so that the list's layout and comments stay. Backwards, so that offsets hold.
    for (std::size_t i = leaves.size(); i-- > 0;)
        if (leaves[i]->type != Json::Type::number || leaves[i]->number != value.list[i])
            text.replace(leaves[i]->begin, leaves[i]->end - leaves[i]->begin,
                         spell({{value.list[i]}}, leaves[i]));
}

/// Goes in first, where it needs no comma added elsewhere and cannot part a comment from its line.
void insertMember(std::string& text, const Json& object, const std::string& member) {
    if (object.items.empty()) {
        text.insert(object.begin + 1, member);
        return;
    }
    const std::size_t first = object.items.front().keyBegin;
    const std::size_t lineEnd = text.find_last_of("\r\n", first);
    if (lineEnd == std::string::npos || lineEnd < object.begin) {
        text.insert(first, member + ", ");
        return;
    }
    const std::string newline =
        lineEnd > 0 && text.substr(lineEnd - 1, 2) == "\r\n" ? "\r\n" : text.substr(lineEnd, 1);
    const std::string indent =
        text.substr(lineEnd + 1, text.find_first_not_of(" \t", lineEnd + 1) - lineEnd - 1);
    text.insert(first, member + ',' + newline + indent);
}

void applyEdit(std::string& text, const fs::path& file, const Edit& edit) {
    const Source source = makeSource(file, text);
    Json root = parseJson(*source);
    const JsonPlace place = followPath(root, edit.path);
    const std::vector<std::string> keys = missingKeys(place);
    if (keys.empty()) {
        replaceValue(text, *place.reached, edit.value);
        return;
    }
    std::string member = fmt::format("{}: {}", quoteJson(keys.back()), spell(edit.value, nullptr));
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
    file.commit();
}

} // namespace diorama
