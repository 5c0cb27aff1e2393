#include "load/assembler.hpp"

#include "assets/pose.hpp"
#include "assets/shapes.hpp"
#include "base/text.hpp"
#include "frame/curves.hpp"
#include "frame/lights.hpp"
#include "frame/sources.hpp"
#include "frame/tracks.hpp"
#include "import/file_kinds.hpp"
#include "load/binding/scene_sources.hpp"
#include "load/graph/debugging.hpp"
#include "load/graph/graph_finisher.hpp"
#include "load/graph/pass_builder.hpp"
#include "load/graph/wiring.hpp"
#include "load/model_choices.hpp"
#include "scene/key_hash.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

namespace diorama {
namespace {

/// For each material, the first that is the same. Objects that each write the same built-in material in
/// place can then share a draw. A material that a track changes stays apart.
std::vector<int> findFirstEquals(const Scene& scene, const TrackTargets& tracks) {
    std::vector<int> firstEquals(scene.materials.size());
    std::iota(firstEquals.begin(), firstEquals.end(), 0);
    std::map<Hash, int> firsts;
    for (int& first : firstEquals) {
        const Material& m = scene.materials[first].value;
        if (scene.materials[first].name.empty() && !m.isCustom() && !tracks.driveAnyKeyOf(m))
            first = firsts.emplace(hashOfKeys(m), first).first->second;
    }
    return firstEquals;
}

class Assembler {
public:
    Assembler(Stage& stage, Fetcher& fetcher, ProgramBuilder& programs, const IncludeContext& context,
              const Purpose& purpose)
        : stage_(stage), scene_(stage.scene), purpose_(purpose), fetcher_(fetcher),
          diagnostics_(context.diagnostics), images_(stage, diagnostics_), tracks_(scene_),
          surfaces_(stage, fetcher, programs, images_, tracks_, context, purpose),
          drawables_(stage, fetcher, surfaces_), firstEquals_(findFirstEquals(scene_, tracks_)) {}

    void run() {
        for (const Named<ModelSource>& source : scene_.models)
            models_.push_back(diagnostics_.full() ? nullptr : fetcher_.model(source.value, scene_));
        if (scene_.audio && !isShaderFile(scene_.audio.path))
            stage_.sound = fetcher_.media(scene_.audio, false);
        countCopies(scene_.objects, 1, true);
        countLights();
        startDebugging(stage_, purpose_, images_);
        PassBuilder passes(stage_, images_, surfaces_, drawables_, diagnostics_);
        passes.declareImages([&](const Object& object) {
            const Model* model = modelOf(object);
            return model && !model->parts.empty() ? std::optional(traitsOfPart(object, model->parts.front()))
                                                  : std::nullopt;
        });
        const std::optional<ImageId> shown = imageToShow(passes.passWithShown());
        forEachObject(scene_.objects, [&](const Object& object) {
            stage_.appearanceOfObject.push_back(appearanceFor(object));
        });
        for (std::size_t object = 0; object < copies_.size(); ++object)
            if (const int appearance = stage_.appearanceOfObject[object]; appearance >= 0)
                for (const Appearance::Piece& piece : stage_.appearances[appearance].pieces)
                    drawables_.countCopies(piece.drawable, copies_[object]);
        useModelCameras(stage_, diagnostics_);
        addSkyAndGuides();
        passes.addPasses();
        checkUnusedMaterials();
        surfaces_.buffers().reportUnused();
        checkWatches(stage_, diagnostics_);
        if (shown && !diagnostics_.hasErrors()) {
            finishDebugging(stage_, purpose_);
            wirePasses(stage_, images_, diagnostics_);
            finishGraph(stage_, *shown, purpose_, {images_, surfaces_, drawables_, diagnostics_});
        }
        if (stage_.debugging.trace && !diagnostics_.hasErrors())
            addTracers(stage_);
        rankDrawables();
        measureAnimation();
    }

private:
    const Model* modelOf(const Object& object) const {
        return object.model ? models_[object.model.index].get() : nullptr;
    }

    MeshTraits traitsOfPart(const Object& object, const Part& part) const {
        return traitsOf(modelOf(object)->meshes[part.mesh],
                        equalIgnoringCase(scene_.models[object.model.index].value.shape, screenShape));
    }

    std::optional<ImageId> imageToShow(std::optional<std::size_t> withExpression) {
        const Location place = locate(scene_.json, "passes");
        if (!purpose_.shown.empty())
            return images_.find(purpose_.shown, place);
        if (withExpression && !purpose_.isForWindow)
            return images_.colorsOf(*withExpression).front();
        const std::optional<ImageId> last = images_.lastBefore(std::nullopt);
        if (!last)
            diagnostics_.error(Code::missingKey, place, "no pass makes an image, so there is no picture",
                               R"(add a pass with "fragment" that shows the result, or some "objects")");
        return last;
    }

    /// Grids within grids multiply, so this is counted in doubles.
    void countCopies(const std::vector<Object>& objects, double parentCopies, bool parentVisible) {
        for (const Object& object : objects) {
            const Vec3 count = object.grid ? Vec3(object.grid->count) : Vec3(1);
            const double copies = parentCopies * count.x * count.y * count.z;
            copies_.push_back(copies);
            const Model* model = modelOf(object);
            const bool visible = parentVisible && object.visible;
            parts_ += copies * static_cast<double>(model ? std::max<std::size_t>(model->parts.size(), 1) : 1);
            modelLights_ += model && visible ? copies * static_cast<double>(model->lights.size()) : 0;
            if (parts_ > limits::drawnParts)
                throw InputError(
                    Code::limit, locate(object.json, "grid"),
                    fmt::format("with this object the scene draws more than the limit of {} parts",
                                limits::drawnParts),
                    "use a smaller grid or fewer objects");
            countCopies(object.children, copies, visible);
        }
    }

    void countLights() {
        const double wanted = static_cast<double>(scene_.lights.size()) + modelLights_;
        if (wanted > limits::lights)
            diagnostics_.warning(
                Code::limit, locate(scene_.json, "objects"),
                fmt::format("with those in its models the scene has {} lights; only the first {} shine",
                            wanted, limits::lights),
                "remove some lights from the models");
        stage_.studioLights = wanted == 0 && !scene_.environment.hasImage();
        stage_.lightCount = stage_.studioLights ? studioLightCount
                                                : std::min(static_cast<std::size_t>(wanted), limits::lights);

        const auto casters = [&](bool points) {
            return std::min<std::size_t>(
                limits::shadowLights, std::ranges::count_if(scene_.lights, [&](const Light& light) {
                    return light.shadows && (light.type == LightType::point) == points;
                }));
        };
        stage_.singleShadowCount = casters(false);
        stage_.shadowCount = casters(false) + 6 * casters(true);
        stage_.metersLamps =
            modelLights_ > 0 && !has(scene_.json, "exposure") && !tracks_.drive(scene_.exposure);
    }

    int appearanceFor(const Object& object) {
        const Model* model = modelOf(object);
        if (model == nullptr || diagnostics_.full())
            return -1;
        const int material = object.material ? firstEquals_[object.material.index] : -1;
        const int clip = clipFor(object, *model, diagnostics_);
        const std::optional<std::size_t> variant = variantFor(object, *model, diagnostics_);
        const auto [known, isNew] = appearances_.emplace(
            std::tuple(model, material, clip, variant, object.castShadow.given, object.castShadow.value),
            stage_.appearances.size());
        if (!isNew)
            return known->second;

        const ModelSource& source = scene_.models[object.model.index].value;
        Appearance appearance{models_[object.model.index], {},     clip, clip >= 0 || !model->lights.empty(),
                              object.castShadow,           variant};
        Pose pose;
        poseModel(*model, -1, 0, pose);
        for (const Part& part : model->parts) {
            SurfaceRequest request{.mesh = traitsOfPart(object, part),
                                   .material = MaterialId::of({material}),
                                   .toneMapping = scene_.toneMapping};
            // A user's shader may sample the model's texture; built-in shading takes nothing from it.
            if (const int own = materialOf(*model, part, variant);
                own >= 0 && (material < 0 || scene_.materials[material].value.isCustom()))
                request = {request.mesh, request.material,  model,
                           own,          &source.file.path, request.toneMapping};
            const Mat4 rest = partMatrix(*model, part, pose);
            appearance.pieces.push_back(
                {drawables_.add({appearance.model, &model->meshes[part.mesh]}, request), rest != Mat4(1),
                 rest});
            appearance.needsPose = appearance.needsPose || deforms(*model, part);
        }
        stage_.appearances.push_back(std::move(appearance));
        usedMaterials_.insert(material);
        return known->second;
    }

    /// Their problems should not wait until the day that they are used.
    void checkUnusedMaterials() {
        for (const PassSource& pass : scene_.passes)
            usedMaterials_.insert(pass.material.index);
        for (int material = 0; material < std::ssize(firstEquals_) && !diagnostics_.full(); ++material)
            if (firstEquals_[material] == material && !usedMaterials_.contains(material))
                surfaces_.surfaceFor({.material = MaterialId::of({material}), .onlyChecked = true});
    }

    void addSkyAndGuides() {
        if (scene_.environment.hasImage())
            fetcher_.panorama(scene_.environment);
        if (scene_.environment.isVisible())
            stage_.sky = drawables_.addScreen(surfaces_.skySurface(scene_.toneMapping));
        if (const std::shared_ptr<const Model> guides = purpose_.isForWindow ? fetcher_.guides() : nullptr)
            stage_.guides = drawables_.add({guides, guides->meshes.data()}, surfaces_.guideSurface());
    }

    /// By pipeline, and otherwise in the order in which the scene first uses them.
    void rankDrawables() {
        std::map<std::tuple<Hash, Blend, Primitive, bool>, std::size_t> pipelines;
        std::vector<std::pair<std::size_t, std::size_t>> order;
        for (const Drawable& drawable : stage_.drawables) {
            if (drawable.surface < 0)
                return;
            const Surface& surface = stage_.surfaces[drawable.surface];
            const std::tuple key(surface.program->hash, surface.state.blend, surface.state.primitive,
                                 surface.state.wireframe);
            order.emplace_back(pipelines.emplace(key, pipelines.size()).first->second, order.size());
        }
        std::ranges::sort(order);
        for (std::uint32_t rank = 0; rank < order.size(); ++rank)
            stage_.drawables[order[rank].second].rank = rank;
    }

    void measureAnimation() {
        // Without its shaders, a material's uniforms are unknown, and a track on one is not to blame.
        if (PathResolver paths(scene_); diagnostics_.hasErrors())
            std::erase_if(scene_.animation.tracks,
                          [&](const Track& track) { return !paths.follow(track.target).uniform.empty(); });
        for (const BoundTrack& track : bindTracks(scene_, diagnostics_))
            stage_.duration = std::max(stage_.duration, trackLength(*track.track, track.isAngle));
        for (const Appearance& appearance : stage_.appearances)
            if (appearance.clip >= 0)
                stage_.duration =
                    std::max(stage_.duration, appearance.model->clips[appearance.clip].duration);
        if (scene_.audio)
            stage_.duration =
                std::max(stage_.duration, stage_.sound ? stage_.sound->duration : soundShaderSeconds);
        for (const GraphImage& image : stage_.graph.images)
            if (image.feed) {
                stage_.duration =
                    std::max(stage_.duration, image.feed->media ? image.feed->media->duration : 0);
                stage_.usesKeyboard = stage_.usesKeyboard || image.feed->kind == Feed::Kind::keyboard;
                stage_.animated = stage_.animated || image.feed->kind == Feed::Kind::tune;
            }
        stage_.animated = stage_.animated || stage_.duration > 0 || !scene_.animation.tracks.empty() ||
                          stage_.graph.evolves();
        if (diagnostics_.hasErrors())
            return;
        for (const GraphPass& pass : stage_.graph.passes)
            for (const Step& step : pass.steps)
                for (const int index : stage_.surfacesOf(step))
                    noteSources(stage_.surfaces[index], pass.once);
    }

    void noteSources(const Surface& surface, bool runsOnce) {
        for (std::size_t i = 0; i < surface.uniforms.size() && !runsOnce; ++i)
            if (const UniformSource* source = surface.uniforms[i].source;
                source && surface.program->linked->uniforms[i].used) {
                stage_.animated = stage_.animated || source->has(UniformSource::followsTime);
                stage_.usesMouse = stage_.usesMouse || source->has(UniformSource::followsMouse);
            }
    }

    Stage& stage_;
    Scene& scene_;
    const Purpose& purpose_;
    Fetcher& fetcher_;
    Diagnostics& diagnostics_;
    PassImages images_;
    TrackTargets tracks_; ///< After the images, which may add a pass.
    SurfaceBuilder surfaces_;
    DrawableBuilder drawables_;
    std::vector<int> firstEquals_;
    std::vector<std::shared_ptr<const Model>> models_;
    std::map<std::tuple<const Model*, int, int, std::optional<std::size_t>, bool, bool>, int> appearances_;
    std::set<int> usedMaterials_;
    std::vector<double> copies_; ///< By object.
    double parts_ = 0;
    double modelLights_ = 0;
};

} // namespace

Stage assembleStage(Scene scene, Fetcher& fetcher, ProgramBuilder& programs, const IncludeContext& context,
                    const Purpose& purpose) {
    Stage stage{std::move(scene)};
    try {
        Assembler(stage, fetcher, programs, context, purpose).run();
    } catch (const InputError& error) {
        context.diagnostics.add(error.diagnostic);
    }
    return stage;
}

} // namespace diorama
