#include "import/import.hpp"

#include "base/limits.hpp"
#include "import/importers.hpp"

namespace diorama {

Imported importScene(const fs::path& file, const ImportOptions& options, FileSet& files,
                     Diagnostics& diagnostics) {
    if (file.empty())
        return {files.readText(embeddedPath("scenes/cube.json"), limits::sceneBytes, diagnostics)};
    Project project(file, options, files, diagnostics);
    if (isSceneFile(file) && options.companions.empty()) {
        const Source source = files.readText(file, limits::sceneBytes, diagnostics);
        return importShadertoy(source, project) ? project.finish() : Imported{source};
    }
    const OpenedFiles opened = sortFiles(file, options.companions);
    const std::optional<ShaderOutline> shader = project.outline(opened.fragment);
    if (!shader || !(importIsf(*shader, opened, project) || importVsCode(*shader, opened, project)))
        importLooseFiles(shader.value_or(ShaderOutline()), opened, project);
    if (!opened.sound.empty())
        project.scene["audio"] = project.refer(opened.sound);
    return project.finish();
}

} // namespace diorama
