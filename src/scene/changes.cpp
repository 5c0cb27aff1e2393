#include "scene/changes.hpp"

#include "base/text.hpp"
#include "scene/edit.hpp"
#include "scene/json_path.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace diorama {
namespace {

class ChangeFinder {
public:
    explicit ChangeFinder(Json& before) : root_(before) {}

    /// Either value may be null, for missing.
    void compare(const std::string& path, const Json* before, const Json* after) {
        if (before && after && before->spelling() == after->spelling())
            return;
        // A new model or material is set whole, since --set makes no entry on the way to a key.
        const bool opens =
            after && after->isObject() && !after->items.empty() &&
            (before ? before->isObject() : !isEntry(path) && !equalIgnoringCase(path, "params"));
        if (opens) {
            compareMembers(path, before, *after);
        } else if (before && after && areListsOfSameParts(*before, *after)) {
            for (std::size_t i = 0; i < after->items.size(); ++i)
                if (before->items[i].spelling() != after->items[i].spelling())
                    compare(pathOfItem(path, before->items[i], after->items[i], i), &before->items[i],
                            &after->items[i]);
        } else if (Change change{path, before ? plainJson(*before) : "null",
                                 after ? plainJson(*after) : "null"};
                   change.before != change.after) {
            if (after)
                change.written = after->spelling();
            changes.push_back(std::move(change));
        }
    }

    std::vector<Change> changes;

private:
    static bool isEntry(const std::string& path) {
        const std::vector<std::string_view> steps = split(path, '.');
        return steps.size() > 1 && isOneOf(lowerCase(steps[0]), "models materials buffers cameras");
    }

    static bool areListsOfSameParts(const Json& before, const Json& after) {
        return before.isArray() && after.isArray() && before.items.size() == after.items.size() &&
               std::ranges::all_of(after.items, &Json::isObject);
    }

    /// A name outlasts a change to the list's order.
    std::string pathOfItem(const std::string& list, const Json& before, const Json& after,
                           std::size_t index) const {
        if (has(&before, "name") && has(&after, "name") &&
            before.find("name")->string == after.find("name")->string)
            if (std::string named = list + '.' + before.find("name")->string;
                followPath(root_, named).reached == &before)
                return named;
        return fmt::format("{}[{}]", list, index);
    }

    void compareMembers(const std::string& path, const Json* before, const Json& after) {
        const std::string prefix = path.empty() ? "" : path + '.';
        for (const Json& member : after.items)
            compare(prefix + member.key, before ? before->find(member.key) : nullptr, &member);
        for (std::size_t i = 0; before && i < before->items.size(); ++i)
            if (const Json& member = before->items[i]; !after.find(member.key))
                compare(prefix + member.key, &member, nullptr);
    }

    Json& root_;
};

} // namespace

std::vector<Change> changesBetween(const SourceFile& before, const SourceFile& after) {
    if (before.text() == after.text())
        return {};
    Json earlier = parseJson(before);
    const Json later = parseJson(after);
    ChangeFinder finder(earlier);
    finder.compare("", &earlier, &later);
    return std::move(finder.changes);
}

Merged mergeChanges(const Source& before, const Source& after, const Source& other) {
    if (other->text() == before->text())
        return {std::make_shared<SourceFile>(other->path(), DecodedText{after->text(), other->encoding()},
                                             other->generated())};
    Merged merged{other};
    Json root = parseJson(*other);
    for (Change& change : changesBetween(*before, *after)) {
        const JsonPlace place = followPath(root, change.path);
        const std::string now = place.rest.empty() ? plainJson(*place.reached) : "null";
        if (now == change.after)
            continue;
        Edit edit{change.path, Edit::Remove()};
        if (change.written)
            edit.change = Edit::Text{*change.written};
        const bool hasPlace = place.rest.empty() || place.reached->isObject() || place.reached->isNull();
        if (now == change.before && hasPlace && !namesMissingEntry(place))
            merged.text = applyEdits(merged.text, {&edit, 1});
        else
            merged.dropped.push_back(std::move(change));
    }
    return merged;
}

} // namespace diorama
