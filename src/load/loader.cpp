#include "load/loader.hpp"

#include "base/archive.hpp"
#include "load/assembler.hpp"
#include "scene/reader.hpp"

namespace diorama {

std::shared_ptr<const Scene> Loader::loadScene(const LoadRequest& request, LoadLog& log) {
    assets_.beginLoad();
    const auto scene = assets_.get<Scene>(
        hashOf(std::string("scene"), request.file.string(), request.settings), log,
        [&] { return wholeFile(request.file); },
        [&](LoadLog& own) {
            return readScene(importScene(request.file, own.files, own.diagnostics), request.settings,
                             own.diagnostics, &own.files);
        });
    return scene && scene->document ? scene : nullptr;
}

LoadResult Loader::load(const LoadRequest& request) {
    LoadResult result;
    result.stage = load(request, result, [](const std::string& /*name*/) {});
    return result;
}

std::shared_ptr<const Stage> Loader::load(const LoadRequest& request, LoadLog& log,
                                          const Progress& progress) {
    const std::shared_ptr<const Scene> scene = loadScene(request, log);
    if (!scene)
        return nullptr;

    Fetcher fetcher(assets_, log, progress);
    const IncludeContext context{request.includeFolders, log.files, log.diagnostics};
    Stage stage = assembleStage(*scene, fetcher, programs_, context, request.purpose);
    programs_.sweep();
    // After a failure the assets stay, so that a typo does not cost a large model's loading time.
    if (log.diagnostics.hasErrors())
        return nullptr;
    assets_.sweep();
    return std::make_shared<const Stage>(std::move(stage));
}

} // namespace diorama
