#include "load/loader.hpp"

#include "base/archive.hpp"
#include "import/file_kinds.hpp"
#include "load/assembler.hpp"
#include "scene/changes.hpp"
#include "scene/reader.hpp"

namespace diorama {
namespace {

Scene soundSceneOf(const Scene& scene) {
    Scene sound{
        .window = {.size = glm::ivec2(soundBlockSide)}, .json = scene.json, .document = scene.document};
    sound.passes.push_back({.shader = {.fragment = scene.audio}});
    return sound;
}

} // namespace

std::shared_ptr<const Scene> Loader::loadScene(const LoadRequest& request, LoadLog& log) {
    assets_.beginLoad();
    const auto byText = [](std::string& out, const Source& source) {
        archive::write(out, hashBytes(source->text()));
    };
    const auto scene = assets_.get<Scene>(
        hashWith(byText, std::string("scene"), request.file, request.import, request.settings,
                 request.unsaved),
        log, [&] { return wholeFile(request.file); },
        [&](LoadLog& own) {
            Imported imported = importScene(request.file, request.import, own.files, own.diagnostics);
            std::vector<std::string> settings;
            for (const std::string& setting : request.settings)
                settings.push_back(imported.aliases.translated(setting));
            const std::optional<UnsavedText>& unsaved = request.unsaved;
            Scene read = readScene(
                unsaved ? mergeChanges(unsaved->before, unsaved->after, imported.scene).text : imported.scene,
                settings, own.diagnostics, &own.files);
            read.file = std::move(imported.scene);
            read.aliases = std::move(imported.aliases);
            read.tabs = std::move(imported.tabs);
            return read;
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
    const IncludeContext context{request.includeFolders, log.files, log.diagnostics, scene->tabs};
    Stage stage = assembleStage(*scene, fetcher, programs_, context, request.purpose);
    if (scene->audio && isShaderFile(scene->audio.path))
        stage.soundShader = std::make_shared<const Stage>(
            assembleStage(soundSceneOf(*scene), fetcher, programs_, context, {.keepsFloats = true}));
    programs_.sweep();
    // After a failure the assets stay, so that a typo does not cost a large model's loading time.
    if (log.diagnostics.hasErrors())
        return nullptr;
    assets_.sweep();
    return std::make_shared<const Stage>(std::move(stage));
}

} // namespace diorama
