#include "load/timing.hpp"

#include "frame/formula_plan.hpp"
#include "frame/sources.hpp"

namespace diorama {
namespace {

/// Until the last clip has faded in and played once.
double lengthOfClips(const Appearance& appearance) {
    if (appearance.clips.empty())
        return 0;
    const ClipPlay& last = appearance.clips.back();
    return last.at + std::max(last.blend,
                              last.speed == 0 ? 0 : last.lengthIn(*appearance.model) / std::abs(last.speed));
}

void listenToSound(Stage& stage, Fetcher& fetcher, Diagnostics& diagnostics) {
    const auto listener = std::ranges::find_if(stage.scene.formulas, [](const FormulaSource& formula) {
        return formula.compiled && formula.compiled->reads(FormulaInput::Kind::audio);
    });
    if (listener == stage.scene.formulas.end() || diagnostics.hasErrors())
        return;
    if (stage.sound)
        stage.loudness = fetcher.loudness(stage.sound);
    else
        diagnostics.warning(Code::standIn, listener->locate(),
                            "the scene has no sound file, so this formula hears silence",
                            R"(name one, as in "audio": "song.ogg"; a sound shader cannot be heard here)");
}

void noteSources(Stage& stage, const Surface& surface) {
    for (std::size_t i = 0; i < surface.uniforms.size(); ++i)
        if (const UniformSource* source = surface.uniforms[i].source;
            source && surface.program->linked->uniforms[i].used) {
            stage.animated = stage.animated || source->has(UniformSource::followsTime);
            stage.usesMouse = stage.usesMouse || source->has(UniformSource::followsMouse);
        }
}

} // namespace

void measureAnimation(Stage& stage, Fetcher& fetcher, Diagnostics& diagnostics) {
    Scene& scene = stage.scene;
    PathResolver paths(scene);
    // Without its shaders, a material's uniforms are unknown, and a track on one is not to blame.
    if (diagnostics.hasErrors())
        std::erase_if(scene.animation.tracks, [&](const Track& track) {
            return !paths.follow(track.target, track.scope).uniform.empty();
        });
    TrackPlayer tracks(scene, diagnostics);
    stage.formulasFollowTime =
        !scene.formulas.empty() && FormulaPlan(scene, paths, tracks, diagnostics).followsTime;
    listenToSound(stage, fetcher, diagnostics);

    double length = 0;
    for (const BoundTrack& track : tracks.tracks())
        length = std::max(length, trackLength(*track.track, track.isAngle));
    for (const Appearance& appearance : stage.appearances)
        length = std::max(length, lengthOfClips(appearance));
    for (const SceneFile& file : scene.files)
        length = std::max(length, file.duration);
    if (scene.audio)
        length = std::max(length, stage.sound ? stage.sound->duration : soundShaderSeconds);
    for (const GraphImage& image : stage.graph.images)
        if (image.feed) {
            length = std::max(length, image.feed->media ? image.feed->media->duration : 0);
            stage.usesKeyboard = stage.usesKeyboard || image.feed->kind == Feed::Kind::keyboard;
            stage.animated = stage.animated || image.feed->kind == Feed::Kind::tune;
        }
    stage.duration = scene.animation.duration.orElse(length);
    stage.animated = stage.animated || stage.duration > 0 || !scene.animation.tracks.empty() ||
                     stage.formulasFollowTime || stage.graph.evolves();
    if (diagnostics.hasErrors())
        return;
    for (const GraphPass& pass : stage.graph.passes)
        for (const Step& step : pass.once ? std::span<const Step>() : std::span(pass.steps))
            for (const int index : stage.surfacesOf(step))
                noteSources(stage, stage.surfaces[index]);
}

} // namespace diorama
