#include "load/assembler.hpp"

#include "base/text.hpp"
#include "frame/lights.hpp"
#include "import/file_kinds.hpp"
#include "load/appearance_builder.hpp"
#include "load/binding/scene_sources.hpp"
#include "load/graph/debugging.hpp"
#include "load/graph/graph_finisher.hpp"
#include "load/graph/pass_builder.hpp"
#include "load/graph/wiring.hpp"
#include "load/timing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <ranges>

namespace diorama {
namespace {

/// Roughly, in the longest of its texts.
std::size_t glyphsIn(const Caption& caption) {
    constexpr std::size_t perField = 8;
    std::size_t longest = 0;
    for (const std::string& text : caption.texts)
        longest = std::max(longest, text.size());
    return longest + perField * caption.fields.size();
}

class Assembler {
public:
    Assembler(Stage& stage, Fetcher& fetcher, ProgramBuilder& programs, const IncludeContext& context,
              const Purpose& purpose)
        : stage_(stage), scene_(stage.scene), purpose_(purpose), fetcher_(fetcher),
          diagnostics_(context.diagnostics), images_(stage, diagnostics_), tracks_(scene_),
          surfaces_(stage, fetcher, programs, images_, tracks_, context, purpose),
          drawables_(stage, fetcher, surfaces_),
          appearances_(stage, fetcher, surfaces_, drawables_, tracks_, diagnostics_) {}

    void run() {
        appearances_.fetchModels();
        if (scene_.audio && !isShaderFile(scene_.audio.path))
            stage_.sound = fetcher_.media(scene_.audio, false);
        countCopies(scene_.objects, 1, true);
        countLights();
        startDebugging(stage_, purpose_, images_);
        PassBuilder passes(stage_, images_, surfaces_, drawables_, diagnostics_);
        passes.declareImages([&](const Object& object) {
            const Model* model = appearances_.modelOf(object);
            return model && !model->parts.empty()
                       ? std::optional(appearances_.traitsOfPart(object, model->parts.front()))
                       : std::nullopt;
        });
        const std::optional<ImageId> shown = imageToShow(passes.passWithShown());
        appearances_.addAppearances();
        for (std::size_t object = 0; object < copies_.size(); ++object)
            if (const int appearance = stage_.appearanceOfObject[object]; appearance >= 0)
                for (const Appearance::Piece& piece : stage_.appearances[appearance].pieces)
                    drawables_.countCopies(piece.drawable, copies_[object]);
        chooseCameras(stage_, diagnostics_);
        addSkyAndGuides();
        passes.addPasses();
        appearances_.checkUnusedMaterials();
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
        measureAnimation(stage_, fetcher_, diagnostics_);
    }

private:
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
            const double copies =
                parentCopies *
                static_cast<double>(object.copies < 0 ? 1 : scene_.copies[object.copies].shown);
            copies_.push_back(copies);
            const Model* model = appearances_.modelOf(object);
            const bool visible = parentVisible && object.visible;
            parts_ +=
                copies * static_cast<double>(std::max<std::size_t>(object.caption ? glyphsIn(*object.caption)
                                                                   : model        ? model->parts.size()
                                                                                  : 0,
                                                                   1));
            modelLights_ +=
                model && visible && !object.overlay ? copies * static_cast<double>(model->lights.size()) : 0;
            if (parts_ > limits::drawnParts)
                throw InputError(
                    Code::limit, locate(object.json, object.each ? "each" : "grid"),
                    fmt::format("with this object the scene draws more than the limit of {} parts",
                                limits::drawnParts),
                    "use fewer copies or fewer objects");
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
                limits::shadowLights,
                std::ranges::count_if(scene_.lights | std::views::take(limits::lights),
                                      [&](const Light& light) {
                                          return light.shadows && (light.type == LightType::point) == points;
                                      }));
        };
        stage_.singleShadowCount = casters(false);
        stage_.shadowCount = casters(false) + 6 * casters(true);
        stage_.metersLamps =
            modelLights_ > 0 && !has(scene_.json, "exposure") && !tracks_.drive(scene_.exposure);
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
            const std::tuple key(surface.program->hash, surface.state.blendInUse(), surface.state.primitive,
                                 surface.state.wireframe);
            order.emplace_back(pipelines.emplace(key, pipelines.size()).first->second, order.size());
        }
        std::ranges::sort(order);
        for (std::uint32_t rank = 0; rank < order.size(); ++rank)
            stage_.drawables[order[rank].second].rank = rank;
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
    AppearanceBuilder appearances_;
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
