#include "scene/includes.hpp"

#include "base/limits.hpp"
#include "base/text.hpp"
#include "scene/path.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace diorama {
namespace {

constexpr std::array<std::string_view, 3> sharedKeys{"models", "materials", "buffers"};

Json* editableMember(Json& object, std::string_view key) {
    const Json* member = object.find(key);
    return member ? &object.items[member - object.items.data()] : nullptr;
}

/// What `root` has already wins.
void takeEntries(Json& root, Json& other) {
    for (const std::string_view key : sharedKeys) {
        Json* theirs = editableMember(other, key);
        Json* own = editableMember(root, key);
        if (theirs == nullptr || theirs->isNull())
            continue;
        if (own == nullptr) {
            root.items.push_back(std::move(*theirs));
        } else if (own->isNull() || (own->isObject() && !theirs->isObject())) {
            *own = std::move(*theirs); // The reader reports it, if it is of the wrong type.
        } else if (own->isObject()) {
            std::set<std::string> taken;
            for (const Json& entry : own->items)
                taken.insert(lowerCase(entry.key));
            for (Json& entry : theirs->items)
                if (!taken.contains(lowerCase(entry.key)))
                    own->items.push_back(std::move(entry));
        }
    }
}

class Includer {
public:
    Includer(Document& document, FileSet& files, Diagnostics& diagnostics)
        : document_(document), files_(files), diagnostics_(diagnostics) {}

    void follow(const Json& root) {
        const Json* list = root.find("include");
        if (list == nullptr || !list->isArray())
            return;
        open_.push_back(identityOf(root.source->path()));
        for (const Json& name : std::vector(list->items)) // A copy, as the scene's own root grows.
            if (name.isString() && !trimmed(name.string).empty())
                include(resolvePath(name.source->path().parent_path(), trimmed(name.string)),
                        name.location());
        open_.pop_back();
    }

private:
    void refuseCycle(const fs::path& identity, const Location& place) const {
        std::vector<std::string> chain;
        for (auto link = std::ranges::find(open_, identity); link != open_.end(); ++link)
            chain.push_back(link->filename());
        if (!chain.empty())
            throw InputError(
                Code::includeCycle, place,
                fmt::format("includes form a cycle: {} -> {}", fmt::join(chain, " -> "), chain[0]),
                "move what they share into a file that includes neither");
    }

    void include(const fs::path& path, const Location& place) {
        refuseCycle(identityOf(path), place);
        if (!done_.insert(identityOf(path)).second)
            return;
        if (done_.size() > limits::sceneIncludes)
            throw InputError(
                Code::limit, place,
                fmt::format("the scene includes more than the limit of {} files", limits::sceneIncludes),
                "join some of them");
        try {
            document_.sources.push_back(files_.readText(path, limits::sceneBytes, diagnostics_));
        } catch (InputError& error) {
            error.diagnostic.location = place;
            throw;
        }
        Json other = parseJson(*document_.sources.back());
        if (!other.isObject())
            throw InputError(Code::wrongType, other.location(), "a file that is included must be a scene",
                             R"(write it like {"materials": { ... }})");
        refuseNewerVersion(other);
        takeEntries(document_.root, other);
        follow(other);
    }

    Document& document_;
    FileSet& files_;
    Diagnostics& diagnostics_;
    std::vector<fs::path> open_;
    std::set<fs::path> done_;
};

/// As paths in lower case, such as "models.lamp" and "materials.glow.color".
void gatherReferences(const Json& json, std::set<std::string>& paths) {
    if (json.isString() && isOneOf(lowerCase(json.key), "model material"))
        paths.insert(lowerCase(json.key + "s." + (contains(json.string, "{") ? "*" : json.string)));
    // A formula or a field may read a material.
    const std::string plain = isFormula(json) || contains(json.string, "{") ? lowerCase(json.string) : "";
    for (std::size_t at = plain.find("materials."); at != std::string::npos;
         at = plain.find("materials.", at + 1))
        paths.insert(plain.substr(at, plain.find('.', at + 10) - at));
    std::string_view path = trimmed(json.string);
    path.remove_prefix(path.starts_with('$') ? 1 : 0);
    if (takeName(path, "materials"))
        paths.insert("materials." + lowerCase(path));
    for (const Json& item : json.items)
        gatherReferences(item, paths);
}

bool isReferredTo(const std::string& entry, const std::set<std::string>& paths) {
    const auto inside = paths.lower_bound(entry + '.');
    return paths.contains(entry) || paths.contains(entry.substr(0, entry.find('.')) + ".*") ||
           (inside != paths.end() && inside->starts_with(entry + '.'));
}

} // namespace

fs::path identityOf(const fs::path& path) {
    std::error_code ignored;
    const fs::path canonical = fs::weakly_canonical(matchCase(path), ignored);
    return canonical.empty() ? path : canonical;
}

void refuseNewerVersion(const Json& root) {
    const Json* version = root.find("version");
    if (version == nullptr)
        return;
    const double number = version->isString() ? parseNumber(version->string).value_or(0) : version->number;
    if (number > sceneVersion)
        throw InputError(Code::newerVersion, version->location(),
                         fmt::format("this scene is in format version {}; this Diorama reads up to {}",
                                     number, sceneVersion),
                         "install a newer Diorama");
}

void spliceIncludes(Document& document, FileSet& files, Diagnostics& diagnostics) {
    Includer(document, files, diagnostics).follow(document.root);
}

void dropUnusedIncludes(Document& document) {
    if (!has(&document.root, "include"))
        return;
    std::set<std::string> paths;
    gatherReferences(document.root, paths);
    for (const std::string key : {"models", "materials"})
        if (Json* list = editableMember(document.root, key))
            std::erase_if(list->items, [&](const Json& entry) {
                return entry.source != document.sources.front().get() && !isSetting(entry) &&
                       !isReferredTo(key + '.' + lowerCase(entry.key), paths);
            });
}

} // namespace diorama
