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
    if (value.kind == Numbers::Kind::name)
        return quoteJson(value.name);
    if (value.kind == Numbers::Kind::axisAngle)
        return fmt::format(R"({{ "axis": {}, "angle": {} }})", spell({{list[0], list[1], list[2]}}, nullptr),
                           spellNumber(list[3]));
    const auto inUnitRange = [](double number) { return zeroToOne.holds(number); };
    if (value.kind == Numbers::Kind::color && std::ranges::all_of(list, inUnitRange)) {
        std::string text = "\"#";
        for (std::size_t i = 0; i < list.size(); ++i)
            if (i < 3 || list[i] < 1)
                text += fmt::format("{:02x}", std::lround(list[i] * 255));
        return text + '"';
    }
    if (list.size() == 1 &&
        (value.kind == Numbers::Kind::boolean || (earlier && earlier->type == Json::Type::boolean)))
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
    // Number by number, so that the list's layout, comments and formulas stay. Backwards, so that offsets
    // hold.
    for (std::size_t i = leaves.size(); i-- > 0;)
        if (!isFormula(*leaves[i]) &&
            (leaves[i]->type != Json::Type::number || leaves[i]->number != value.list[i]))
            text.replace(leaves[i]->begin, leaves[i]->end - leaves[i]->begin,
                         spell({{value.list[i]}}, leaves[i]));
}

/// A list of as many plain values keeps its layout and its comments.
void replaceValue(std::string& text, const Json& earlier, const std::string& json) {
    const Source source = makeSource("", json);
    const Json value = parseJson(*source);
    const auto isPlain = [](const Json& list) {
        return list.isArray() && std::ranges::none_of(list.items, [](const Json& item) {
                   return item.isArray() || item.isObject();
               });
    };
    if (!isPlain(earlier) || !isPlain(value) || earlier.items.size() != value.items.size()) {
        text.replace(earlier.begin, earlier.end - earlier.begin, json);
        return;
    }
    for (std::size_t i = value.items.size(); i-- > 0;)
        text.replace(earlier.items[i].begin, earlier.items[i].spelling().size(), value.items[i].spelling());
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
    if (list.items.empty()) {
        text.insert(list.begin + 1, item);
        return;
    }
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

/// Where the comma after a value is, past blanks and comments. Nothing if there is none.
std::optional<std::size_t> commaAfter(const std::string& text, std::size_t at) {
    for (; (at = text.find_first_not_of(" \t\r\n", at)) < text.size() && text[at] == '/';)
        at = text[at + 1] == '*' ? text.find("*/", at + 2) + 2 : text.find_first_of("\r\n", at);
    return at < text.size() && text[at] == ',' ? std::optional(at) : std::nullopt;
}

/// Comments stay. The comma that goes with the member is the one after it, or else the one before.
void removeMember(std::string& text, const Json& object, const Json& member) {
    const std::optional<std::size_t> comma = commaAfter(text, member.end);
    if (comma)
        text.erase(*comma, text.find_first_not_of(" \t\r\n", *comma + 1) - *comma);
    const bool followsAnother = !comma && &member != object.items.data();
    const std::size_t before = followsAnother ? commaAfter(text, (&member)[-1].end).value_or(0) : 0;
    const bool isOnlyBlanksAway =
        followsAnother && text.find_first_not_of(" \t\r\n", before + 1) == member.keyBegin;
    const std::size_t start = isOnlyBlanksAway ? before + 1 : member.keyBegin;
    text.erase(start, member.end - start);
    if (followsAnother)
        text.erase(before, 1);
}

const Json* parentOf(const Json& root, const Json& wanted) {
    for (const Json& item : root.items)
        if (item.begin <= wanted.begin && wanted.end <= item.end)
            return &item == &wanted ? &root : parentOf(item, wanted);
    return nullptr;
}

void putKey(std::string& text, const Json& keys, const Edit::Key& added) {
    const auto& [time, value] = added;
    const auto timeOf = [](const Json& key) {
        const Json& written = *key.find("time");
        return written.isString() ? parseNumber(written.string).value_or(0) : written.number;
    };

    const auto later = std::ranges::upper_bound(keys.items, time + sameKeyTime, {}, timeOf);
    const std::string key = spellKey(added);
    if (later != keys.items.begin() && timeOf(later[-1]) > time - sameKeyTime)
        replaceValue(text, *later[-1].find("value"), value);
    else if (later == keys.items.end())
        appendItem(text, keys, key);
    else
        text.insert(later->begin, key + ',' + gapBefore(text, keys, later->begin));
}

[[noreturn]] void refuseEdit(const Edit& edit, const Json& reached) {
    throw InputError(Code::unknownTarget, reached.location(),
                     fmt::format("the file has no place for \"{}\"", edit.path), "write that value by hand");
}

/// For a path that the file has.
void changeValue(std::string& text, const Json& root, const Json& value, const Edit& edit) {
    const auto* appended = std::get_if<Edit::Append>(&edit.change);
    const auto* key = std::get_if<Edit::Key>(&edit.change);
    const Json* parent = parentOf(root, value);
    if (const auto* numbers = std::get_if<Numbers>(&edit.change))
        replaceValue(text, value, *numbers);
    else if (const auto* written = std::get_if<Edit::Text>(&edit.change))
        replaceValue(text, value, written->json);
    else if (key && has(&value, "keys") && value.find("keys")->isArray())
        putKey(text, *value.find("keys"), *key);
    else if (appended && value.isArray())
        appendItem(text, value, appended->json);
    else if (appended && value.isNull())
        replaceValue(text, value, '[' + appended->json + ']');
    else if (std::holds_alternative<Edit::Remove>(edit.change) && parent && parent->isObject())
        removeMember(text, *parent, value);
    else
        refuseEdit(edit, value);
}

/// For a path that the file has only the start of.
void addValue(std::string& text, const JsonPlace& place, const Edit& edit) {
    std::string member;
    if (const auto* numbers = std::get_if<Numbers>(&edit.change))
        member = spellValue(*numbers);
    else if (const auto* written = std::get_if<Edit::Text>(&edit.change))
        member = written->json;
    else if (const auto* appended = std::get_if<Edit::Append>(&edit.change))
        member = '[' + appended->json + ']';
    else if (std::holds_alternative<Edit::Remove>(edit.change))
        return;
    if (member.empty() || (!place.reached->isNull() && !place.reached->isObject()))
        refuseEdit(edit, *place.reached);

    const std::vector<std::string> keys = missingKeys(place);
    for (std::size_t i = keys.size(); i-- > 1;)
        member = fmt::format("{{ {}: {} }}", quoteJson(keys[i]), member);
    member = fmt::format("{}: {}", quoteJson(keys.front()), member);
    if (place.reached->isNull())
        replaceValue(text, *place.reached, "{ " + member + " }");
    else
        insertMember(text, *place.reached, member);
}

} // namespace

std::string spellValue(const Numbers& value) {
    return spell(value, nullptr);
}

std::string spellKey(const Edit::Key& key) {
    return fmt::format(R"({{ "time": {}, "value": {} }})", spellNumber(key.time), spellValue(key.value));
}

Source applyEdits(const Source& source, std::span<const Edit> edits) {
    Source edited = source;
    for (const Edit& edit : edits) {
        std::string text = edited->text();
        Json root = parseJson(*edited);
        if (const JsonPlace place = followPath(root, edit.path); place.rest.empty())
            changeValue(text, root, *place.reached, edit);
        else
            addValue(text, place, edit);
        edited = std::make_shared<SourceFile>(
            source->path(), DecodedText{std::move(text), source->encoding()}, source->generated());
    }
    return edited;
}

void saveOver(const SourceFile& original, const SourceFile& edited) {
    const std::string bytes = encodeText(edited.text(), original.encoding());
    if (decodeText(bytes).text != edited.text())
        throw InputError(Code::legacyEncoding, wholeFile(original.path()),
                         "not saved: the file's encoding has no way to write some of the new text",
                         "save the file as UTF-8 in an editor, then save here again");
    PendingFile file(matchCase(original.path()));
    file.write(bytes);
    file.flush();
    // Compared last, to leave an editor the smallest gap in which to slip a save.
    if (decodeText(FileSet().read(original.path(), limits::sceneBytes)).text != original.text())
        throw InputError(Code::unreadableFile, wholeFile(original.path()),
                         "not saved: the file has changed since it was read",
                         "fix its errors or wait for it to load, then save again");
    file.commitKeepingIdentity();
}

} // namespace diorama
