// A file's bytes, through every importer and then the scene reader.
#include "import/importers.hpp"
#include "scene/reader.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name.
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
    using namespace diorama;
    const auto source =
        std::make_shared<SourceFile>(embeddedPath("fuzz.fs"), decodeText({data, size}), false);
    const ImportOptions options;
    const OpenedFiles opened{.fragment = source->path()};
    FileSet files;
    Diagnostics diagnostics;
    Project project(source->path(), options, files, diagnostics);
    try {
        if (!importShadertoy(source, project))
            if (const ShaderOutline shader = outlineOf(source);
                !importIsf(shader, opened, project) && !importVsCode(shader, opened, project))
                importLooseFiles(shader, opened, project);
    } catch (const InputError& error) {
        formatDiagnostic(error.diagnostic, false);
        return 0;
    }
    readScene(project.finish().scene, {}, diagnostics);
    for (const Diagnostic& diagnostic : diagnostics.all())
        if (diagnostic.code == Code::syntax) // Whatever an importer writes is JSON.
            std::abort();
    return 0;
}
