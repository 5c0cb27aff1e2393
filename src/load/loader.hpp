// From a file's name to a Stage. The way in to this folder.
#pragma once

#include "import/import.hpp"
#include "load/fetcher.hpp"
#include "load/purpose.hpp"
#include "stage/stage.hpp"

namespace diorama {

/// A scene's text with edits that are not saved, and the text that they were made to.
struct UnsavedText {
    Source before;
    Source after;

    bool operator==(const UnsavedText&) const = default;
};

struct LoadRequest {
    fs::path file; ///< A scene, a model or a fragment shader. Empty for the spinning cube.
    std::vector<std::string> settings;
    std::vector<fs::path> includeFolders;
    Purpose purpose;
    ImportOptions import;
    /// If the file has changed since, the same edits are made to what it has now.
    std::optional<UnsavedText> unsaved;

    bool operator==(const LoadRequest&) const = default;
};

struct LoadResult : LoadLog {
    std::shared_ptr<const Stage> stage; ///< Null if there are errors.
};

/// Loading again redoes only what a changed file feeds into, and the rest of the new stage is the very
/// same objects as in the old one. For one thread at a time.
class Loader {
public:
    explicit Loader(DiskCache cache = DiskCache()) : programs_(std::move(cache)) {}

    LoadResult load(const LoadRequest& request);

    /// Null if there are errors. If it throws, the log still has the files that it had read.
    std::shared_ptr<const Stage> load(const LoadRequest& request, LoadLog& log, const Progress& progress);

    /// Only the first step: the JSON. Null if it cannot be parsed.
    std::shared_ptr<const Scene> loadScene(const LoadRequest& request, LoadLog& log);

    std::size_t compileCount() const { return programs_.compileCount(); }

private:
    AssetCache assets_;
    ProgramBuilder programs_;
};

} // namespace diorama
