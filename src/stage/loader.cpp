#include "stage/loader.hpp"

#include "base/archive.hpp"
#include "base/text.hpp"
#include "scene/reader.hpp"
#include "stage/assembler.hpp"

#include <fmt/format.h>

namespace diorama {
namespace {

constexpr std::string_view sceneForShader = R"({{
  "window": {{ "samples": 1 }},
  "materials": {{ "shader": {{ "fragment": {} }} }},
  "objects": [{{ "name": "screen", "model": "screen", "material": "shader" }}]
}})";

constexpr std::string_view sceneForModel = R"({{
  "projection": {{ "fov": 30 }},
  "objects": [{{ "name": "model", "model": {{ "file": {} }} }}]
}})";

Source sceneSource(const fs::path& file, LoadLog& log) {
    if (file.empty())
        return log.files.readText(embeddedPath("scenes/cube.json"), limits::sceneBytes, log.diagnostics);
    if (isSceneFile(file))
        return log.files.readText(file, limits::sceneBytes, log.diagnostics);
    const bool isShader = isOneOf(extensionOf(file), ".frag .fs .fsh .fragment .glsl .spv");
    return makeSource(file,
                      fmt::format(fmt::runtime(isShader ? sceneForShader : sceneForModel),
                                  quoteJson(file.filename().string())),
                      true);
}

} // namespace

bool isSceneFile(const fs::path& file) {
    return isOneOf(extensionOf(file), ".json .jsonc");
}

std::shared_ptr<const Scene> Loader::loadScene(const LoadRequest& request, LoadLog& log) {
    assets_.beginLoad();
    const auto scene = assets_.get<Scene>(
        hashOf(std::string("scene"), request.file.string(), request.settings), log,
        [&] { return wholeFile(request.file); },
        [&](LoadLog& own) {
            return readScene(sceneSource(request.file, own), request.settings, own.diagnostics);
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
    Stage stage = assembleStage(*scene, fetcher, programs_, context, {request.withGuides, request.tuned});
    programs_.sweep();
    // After a failure the assets stay, so that a typo does not cost a large model's loading time.
    if (log.diagnostics.hasErrors())
        return nullptr;
    assets_.sweep();
    return std::make_shared<const Stage>(std::move(stage));
}

} // namespace diorama
