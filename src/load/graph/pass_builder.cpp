#include "load/graph/pass_builder.hpp"

#include "base/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

namespace diorama {
namespace {

using Outputs = std::vector<PassImages::Output>;

SurfaceRequest requestForPass(std::size_t pass) {
    return {.mesh = {.fillsPicture = true}, .material = {MaterialId::Owner::pass, static_cast<int>(pass)}};
}

/// Several materials may draw into one image, and each may have its own name for it.
void mergeOutputs(const LinkedProgram& program, Outputs& outputs) {
    outputs.resize(std::max(outputs.size(), program.outputs.size()));
    for (std::size_t i = 0; i < program.outputs.size(); ++i) {
        if (program.outputs[i].name.empty())
            continue;
        if (outputs[i].names.empty())
            outputs[i].scalar = program.outputs[i].scalar;
        outputs[i].names.push_back(program.outputs[i].name);
    }
}

/// A shader that writes anything but one colour would write it twice, or has no place to.
bool isLeftOutOfBackdrop(const Surface& surface) {
    const LinkedProgram& program = *surface.program->linked;
    return surface.isGlass() || program.outputs.size() != 1 || program.outputs[0].scalar != Scalar::float32 ||
           program.writesOwnStorage();
}

} // namespace

std::vector<bool> PassBuilder::chooseObjects(const PassSource& source) {
    if (!source.objects || (source.objects.all && !scene_.passes.back().isOverlay))
        return {};
    std::vector<bool> chosen(std::max(scene_.objectCount, 1), source.objects.all);
    for (std::size_t i = 0; i < source.objects.names.size() && !diagnostics_.full(); ++i) {
        const std::string& name = source.objects.names[i];
        bool found = false;
        forEachObject(scene_.objects, [&](const Object& object) {
            if (!equalIgnoringCase(labelOf(object), name))
                return;
            found = chosen[object.id] = true;
            forEachObject(object.children, [&](const Object& child) { chosen[child.id] = true; });
        });
        if (found)
            continue;
        std::vector<std::string> names;
        forEachObject(scene_.objects, [&](const Object& object) {
            if (names.size() < 5000)
                names.push_back(labelOf(object));
        });
        diagnostics_.error(Code::unknownName, source.objects.json->items[i].location(),
                           fmt::format("there is no object called \"{}\"", name), suggestName(name, names));
    }
    forEachObject(scene_.objects, [&](const Object& object) {
        chosen[object.id] = chosen[object.id] && object.overlay == source.isOverlay;
    });
    return chosen;
}

void PassBuilder::forEachDrawn(const std::vector<bool>& chosen,
                               const std::function<void(const Object&)>& visit) const {
    const auto walk = [&](const auto& self, const std::vector<Object>& objects) -> void {
        for (const Object& object : objects) {
            if (object.visible && (chosen.empty() || chosen[object.id]))
                visit(object);
            if (object.visible)
                self(self, object.children);
        }
    };
    walk(walk, scene_.objects);
}

void PassBuilder::forEachDrawable(const std::vector<bool>& chosen,
                                  const std::function<void(int)>& visit) const {
    std::vector<bool> seen(stage_.appearances.size());
    forEachDrawn(chosen, [&](const Object& object) {
        if (const int appearance = stage_.appearanceOfObject[object.id];
            appearance >= 0 && !seen[appearance]) {
            seen[appearance] = true;
            for (const Appearance::Piece& piece : stage_.appearances[appearance].pieces) {
                visit(piece.drawable);
                if (piece.faded >= 0)
                    visit(piece.faded);
            }
        }
    });
}

void PassBuilder::declareImages(const std::function<std::optional<MeshTraits>(const Object&)>& traitsOf) {
    chosen_.resize(scene_.passes.size());
    for (const std::size_t pass : images_.order()) {
        const PassSource& source = scene_.passes[pass];
        Outputs outputs(source.shader.compute ? 0 : 1);
        bool isKnown = true;
        const auto addOutputsOf = [&](const SurfaceRequest& request) {
            const std::shared_ptr<const Program> program = surfaces_.customProgram(request);
            isKnown = isKnown && program;
            if (!program)
                return;
            mergeOutputs(*program->linked, outputs);
            if (program->instrumentation.shows)
                passWithShown_ = pass;
            for (const Sampler& sampler : program->linked->samplers)
                if (surfaces_.textures().isOwnImage(request.material, sampler))
                    outputs.push_back({{sampler.name}, sampler.type.scalar, sampler.format});
        };
        chosen_[pass] = chooseObjects(source);
        std::set<int> materials;
        if (!source.objects)
            addOutputsOf(requestForPass(pass));
        else if (images_.areNamed())
            forEachDrawn(chosen_[pass], [&](const Object& object) {
                const Reference<Material> material = source.material ? source.material : object.material;
                if (material && scene_.materials[material.index].value.fragment && traitsOf(object) &&
                    materials.insert(material.index).second)
                    addOutputsOf({traitsOf(object).value_or(MeshTraits()), MaterialId::of(material)});
            });
        outputs.resize(std::max<std::size_t>(outputs.size(), isKnown ? 0 : 1));
        images_.declare(pass, std::move(outputs), isKnown);
    }
}

DrawObjects PassBuilder::drawObjects(std::size_t pass, ToneMapping toneMapping) {
    const PassSource& source = scene_.passes[pass];
    const std::vector<ImageId>& colors = images_.colorsOf(pass);
    // Several outputs, and whole numbers, are data that no average of samples would be true of.
    const bool isPicture =
        colors.size() == 1 && stage_.graph.images[colors.front()].scalar() == Scalar::float32;
    // Lavapipe resolves every face of a cube into the first.
    DrawObjects job{pass, Variants(stage_.drawables.size()), chosen_[pass],
                    isPicture && !source.cube ? scene_.window.samples : 1};
    forEachDrawable(job.chosen, [&](int drawable) {
        job.variants[drawable] = drawables_.variantOf(drawable, MaterialId::of(source.material), toneMapping);
    });
    if (const std::optional<ImageId> last = source.isOverlay ? images_.lastBefore(pass) : std::nullopt) {
        const double gain = stage_.graph.images[*last].scalar() == Scalar::float32 ? 1 : 1 / 255.0;
        job.under =
            drawables_.addScreen(surfaces_.previewSurface(*last, gain, SurfaceBuilder::Showing::asPicture));
    }
    if (source.material || !isPicture)
        return job;
    if (stage_.sky >= 0 && !source.background.given)
        job.variants[stage_.sky] = toneMapping == scene_.toneMapping
                                       ? stage_.sky
                                       : drawables_.addScreen(surfaces_.skySurface(toneMapping));
    if (stage_.guides >= 0 && !source.camera && !source.cube && !source.once)
        job.variants[stage_.guides] = stage_.guides;
    return job;
}

/// The same objects but for the glass are drawn first, encoded as any picture is but not tone mapped, and
/// then decoded.
void PassBuilder::addBackdrop(DrawObjects& job, const GraphPass& pass) {
    const auto isAny = [&](const std::optional<int>& drawable, const auto& holds) {
        return drawable && stage_.drawables[*drawable].surface >= 0 &&
               std::invoke(holds, stage_.surfaceOf(*drawable));
    };
    if (scene_.passes[job.source].cube ||
        std::ranges::none_of(job.variants, [&](const auto& each) { return isAny(each, &Surface::isGlass); }))
        return;
    DrawObjects behind = drawObjects(job.source, ToneMapping::none);
    behind.samples = 1;
    for (std::optional<int>& drawable : behind.variants)
        if (drawable == stage_.guides || isAny(drawable, isLeftOutOfBackdrop))
            drawable.reset();

    Graph& graph = stage_.graph;
    const std::string name = fmt::format("behind glass {}", job.source);
    const ImageId drawn = graph.images.add({.name = name, .format = ImageFormat::rgba16f, .size = pass.size});
    const ImageId light =
        graph.images.add({.name = name + ", as light", .format = ImageFormat::rgba16f, .size = pass.size});
    const int decoder =
        drawables_.addScreen(surfaces_.previewSurface(drawn, 1, SurfaceBuilder::Showing::asLight));
    graph.passes.push_back(
        {"behind glass", {}, pass.size, 1, pass.once, {{std::move(behind), {{drawn, Role::color}}}}});
    graph.passes.push_back({"light behind glass",
                            {},
                            pass.size,
                            1,
                            pass.once,
                            {{FillImage{decoder, true}, {{light, Role::color}}}}});
    for (std::optional<int>& drawable : job.variants)
        if (drawable && isAny(drawable, &Surface::isGlass))
            drawable = drawables_.withBackdrop(*drawable, light);
}

void PassBuilder::addShadows(ImageId maps) {
    DrawShadows job{Variants(stage_.drawables.size())};
    forEachDrawable({}, [&](int drawable) { job.variants[drawable] = drawables_.casterOf(drawable); });
    // It waits for the first pass that needs it, since what casts shadows may read earlier passes.
    const auto needsShadows = [&](const GraphPass& pass) {
        return !pass.steps.empty() &&
               std::ranges::any_of(stage_.surfacesOf(pass.steps.front()), [&](int surface) {
                   return surface >= 0 &&
                          std::ranges::count(stage_.surfaces[surface].samplers, stage_.graph.shadowMaps,
                                             &TextureBinding::drawn) > 0;
               });
    };
    std::vector<GraphPass>& passes = stage_.graph.passes;
    passes.insert(std::ranges::find_if(passes, needsShadows),
                  {.name = "shadows", .steps = {{std::move(job), {{maps, Role::depth}}}}});
}

std::optional<Dispatch> PassBuilder::dispatchOf(std::size_t pass, int surface) {
    const PassSource& source = scene_.passes[pass];
    const Surface& shader = stage_.surfaces[surface];
    const LinkedProgram& program = *shader.program->linked;
    if (source.threads)
        return Dispatch{surface, glm::uvec3(source.threads->count)};
    if (!images_.colorsOf(pass).empty())
        return Dispatch{surface, images_.colorsOf(pass).front()};
    std::size_t count = 0;
    for (std::size_t i = 0; i < program.buffers.size(); ++i)
        if (program.buffers[i].traffic.writes)
            count = std::max({count, stage_.graph.buffers[shader.buffers[i]].count, std::size_t{1}});
    if (count > 0)
        return Dispatch{surface, glm::uvec3(count, 1, 1)};
    for (std::size_t i = 0; i < program.samplers.size(); ++i)
        if (const std::optional<ImageId> image = shader.samplers[i].drawn;
            image && program.samplers[i].traffic.writes)
            return Dispatch{surface, *image};
    if (!diagnostics_.hasErrors())
        diagnostics_.error(Code::missingKey, locate(source.json, "compute"),
                           "this shader writes no image and no buffer, so it has no size and no effect",
                           "have it store to an image2D or to a storage block");
    return std::nullopt;
}

void PassBuilder::addShaderSteps(GraphPass& pass, std::size_t source) {
    const Material& shader = scene_.passes[source].shader;
    const auto addStep = [&](int surface, std::vector<Step>& steps) {
        if (!shader.compute)
            steps.push_back(
                {FillImage{drawables_.addScreen(surface),
                           !shader.vertex && !stage_.surfaces[surface].program->linked->discards}});
        else if (const std::optional<Dispatch> dispatch = dispatchOf(source, surface))
            steps.push_back({*dispatch});
    };
    const int surface = surfaces_.surfaceFor(requestForPass(source));
    if (surface < 0)
        return;
    addStep(surface, pass.steps);

    Surface again = stage_.surfaces[surface];
    if (std::ranges::none_of(again.samplers,
                             [](const TextureBinding& binding) { return binding.drawnOnRepeat.has_value(); }))
        return;
    for (TextureBinding& binding : again.samplers)
        if (binding.drawnOnRepeat)
            binding.drawn = binding.drawnOnRepeat;
    stage_.surfaces.push_back(std::move(again));
    addStep(static_cast<int>(stage_.surfaces.size()) - 1, pass.stepsOnRepeat);
}

void PassBuilder::addPasses() {
    for (const std::size_t index : images_.order()) {
        const PassSource& source = scene_.passes[index];
        GraphPass pass{labelOf(source), index, images_.sizeOf(index), source.repeat, source.once};
        if (source.objects) {
            DrawObjects job = drawObjects(index, source.toneMapping.orElse(scene_.toneMapping));
            addBackdrop(job, pass);
            pass.steps.push_back({std::move(job)});
        } else {
            addShaderSteps(pass, index);
        }
        stage_.graph.passes.push_back(std::move(pass));
    }
    surfaces_.sceneTextures().close();
    if (stage_.graph.shadowMaps)
        addShadows(*stage_.graph.shadowMaps);
}

} // namespace diorama
