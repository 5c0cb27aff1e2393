// A scene file's bytes, through reading, binding its tracks and formulas, playing the tracks and saving a
// value back.
#include "frame/formula_plan.hpp"
#include "scene/changes.hpp"
#include "scene/edit.hpp"
#include "scene/reader.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name.
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
    using namespace diorama;
    const auto source = std::make_shared<SourceFile>("fuzz.json", decodeText({data, size}), false);
    // A first line such as "//a.b=1" is also tried as a --set.
    std::vector<std::string> settings;
    if (const std::string_view first = source->line(1);
        first.starts_with("//") && first.find('=') < first.size())
        settings.emplace_back(first.substr(2));

    Diagnostics diagnostics;
    try {
        Scene scene = readScene(source, settings, diagnostics);
        PathResolver paths(scene);
        TrackPlayer tracks(scene, diagnostics);
        for (std::size_t i = 0; i < tracks.tracks().size(); ++i)
            tracks.play(i, trackLength(*tracks.tracks()[i].track, tracks.tracks()[i].isAngle) / 3);
        const FormulaPlan plan(scene, paths, tracks, diagnostics);
        const Source edited = applyEdits(source, std::vector<Edit>{{"camera.position", Numbers{{1, 2, 3}}},
                                                                   {"objects.#0.scale", Numbers{{2}}},
                                                                   {"projection", Edit::Remove()},
                                                                   {"animation.tracks", Edit::Append{"{}"}}});
        mergeChanges(edited, source, makeSource("other.json", edited->text() + ' '));
    } catch (const InputError& error) {
        diagnostics.add(error.diagnostic);
    } catch (const UsageError&) {
        return 0;
    }
    for (const Diagnostic& diagnostic : diagnostics.all())
        if (formatDiagnostic(diagnostic, false).find_first_of("\x1b\a\r") != std::string::npos)
            std::abort();
    return 0;
}
