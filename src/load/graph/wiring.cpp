#include "load/graph/wiring.hpp"

#include "scene/keys.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace diorama {
namespace {

Role roleOf(const Sampler& sampler) {
    return sampler.kind != Sampler::Kind::storage ? Role::sampled
           : sampler.traffic.writes               ? Role::storageWrite
                                                  : Role::storageRead;
}

class Wiring {
public:
    Wiring(Stage& stage, const PassImages& images, Diagnostics& diagnostics)
        : stage_(stage), graph_(stage.graph), images_(images), diagnostics_(diagnostics) {}

    void run() {
        forEachOwnStep([&](GraphPass& pass, std::vector<Step>& steps) { attach(pass, steps.front()); });
        orientImages();
        // Passes share surfaces, so every binding is settled before any step lists its own.
        forEachOwnStep([&](GraphPass& /*pass*/, std::vector<Step>& steps) { route(steps.front()); });
        forEachOwnStep([&](GraphPass& pass, std::vector<Step>& steps) { expand(pass, steps); });
    }

private:
    void forEachOwnStep(const std::function<void(GraphPass&, std::vector<Step>&)>& visit) {
        for (GraphPass& pass : graph_.passes)
            for (std::vector<Step>* steps : {&pass.steps, &pass.stepsOnRepeat})
                if (!steps->empty())
                    visit(pass, *steps);
    }

    void forEachDrawn(const Step& step,
                      const std::function<void(const Surface&, const Sampler&, TextureBinding&)>& visit) {
        for (const int index : stage_.surfacesOf(step)) {
            Surface& surface = stage_.surfaces[index];
            for (std::size_t i = 0; i < surface.samplers.size(); ++i)
                if (const Sampler& sampler = surface.program->linked->samplers[i];
                    surface.samplers[i].drawn && sampler.used && sampler.kind != Sampler::Kind::sampler)
                    visit(surface, sampler, surface.samplers[i]);
        }
    }

    ImageId originalOf(const TextureBinding& binding) const {
        const ImageId image = binding.drawn.value_or(ImageId());
        return graph_.images[image].copyOf.value_or(image);
    }

    void checkOutputs(const Surface& surface, const PassSource& source, const std::vector<ImageId>& colors) {
        const std::vector<FragmentOutput>& outputs = surface.program->linked->outputs;
        for (std::size_t i = 0; i < outputs.size(); ++i) {
            const GraphImage& image = graph_.images[colors[i]];
            const std::string kind = ValueType{outputs[i].scalar}.name();
            const bool blendsIntegers =
                surface.state.blend != Blend::opaque && image.scalar() != Scalar::float32;
            if (!outputs[i].name.empty() && (outputs[i].scalar != image.scalar() || blendsIntegers))
                diagnostics_.error(
                    Code::formatMismatch,
                    source.json ? locate(source.json, "format") : locate(stage_.scene.json, "objects"),
                    fmt::format("{} {} {}s, and the image of \"{}\" is {}",
                                surface.isBuiltIn() ? "built-in shading"
                                                    : surface.program->files[ShaderStage::fragment].text(),
                                blendsIntegers ? "blends" : "writes", kind, image.name,
                                keywordOf(image.format)),
                    blendsIntegers ? "make the material opaque"
                                   : "change the type of the output, or the pass's \"format\"");
        }
    }

    void attach(const GraphPass& pass, Step& step) {
        if (!pass.source || std::holds_alternative<Dispatch>(step.job))
            return;
        const std::vector<ImageId>& colors = images_.colorsOf(*pass.source);
        for (const ImageId image : colors)
            step.uses.push_back({image, Role::color});
        if (const std::optional<ImageId> depth = images_.depthOf(*pass.source))
            step.uses.push_back({*depth, Role::depth});
        for (const int surface : stage_.surfacesOf(step))
            checkOutputs(stage_.surfaces[surface], stage_.scene.passes[*pass.source], colors);
    }

    /// A compute shader's image lies as its dialect counts rows. An OpenGL fragment pass can draw either way
    /// up, and does as most of its readers want, which spares them a copy.
    void orientImages() {
        std::map<ImageId, int> votes;
        forEachOwnStep([&](GraphPass& /*pass*/, std::vector<Step>& steps) {
            forEachDrawn(steps.front(), [&](const Surface&, const Sampler&, TextureBinding& binding) {
                votes[originalOf(binding)] += binding.flipY ? 1 : -1;
            });
        });
        for (const GraphPass& pass : graph_.passes) {
            if (!pass.source || stage_.scene.passes[*pass.source].objects ||
                stage_.scene.passes[*pass.source].cube)
                continue;
            const Program& program = *stage_.surfaces[stage_.surfacesOf(pass.steps.front()).front()].program;
            const std::vector<ImageId>& colors = images_.colorsOf(*pass.source);
            int total = 0;
            for (const ImageId image : colors)
                total += votes[image];
            for (const ImageId image : colors)
                graph_.images[image].bottomUp = program.dialects[program.mainStage()] != Dialect::vulkan &&
                                                (total > 0 || program.mainStage() == ShaderStage::compute);
        }
    }

    /// One for each role, because an image can be in only one layout at a time.
    ImageId copyOf(ImageId original, bool flips, Role role) {
        const auto [known, isNew] = copies_.try_emplace({original, flips, role});
        if (isNew) {
            const GraphImage from = graph_.images[original];
            known->second = graph_.images.add({.name = fmt::format("{}, copy {}", from.name, copies_.size()),
                                               .kind = from.kind,
                                               .format = from.format,
                                               .size = from.size,
                                               .layers = from.layers,
                                               .bottomUp = from.bottomUp != flips,
                                               .copyOf = original});
        }
        return known->second;
    }

    /// Points a binding at a copy where the image itself will not do.
    void route(const Step& step) {
        std::set<ImageId> stored;
        std::set<ImageId> written;
        forEachDrawn(step, [&](const Surface&, const Sampler& sampler, TextureBinding& binding) {
            if (sampler.kind == Sampler::Kind::storage)
                stored.insert(originalOf(binding));
            if (sampler.traffic.writes)
                written.insert(originalOf(binding));
        });
        forEachDrawn(step, [&](const Surface& surface, const Sampler& sampler, TextureBinding& binding) {
            const ImageId id = originalOf(binding);
            const auto isAttachedAs = [&](Role role) {
                return std::ranges::count(step.uses, Use{id, role}) > 0;
            };
            const bool isStorage = sampler.kind == Sampler::Kind::storage;
            const bool flips = graph_.images[id].layers == 1 &&
                               graph_.images[id].kind != GraphImage::Kind::shadowMaps &&
                               binding.flipY != graph_.images[id].bottomUp;
            const bool clashes =
                isStorage ? !sampler.traffic.writes && (written.contains(id) || isAttachedAs(Role::color))
                          : stored.contains(id) || isAttachedAs(Role::depth);
            if (sampler.traffic.writes && isAttachedAs(Role::color))
                diagnostics_.error(
                    Code::formatMismatch,
                    surface.program->declarationOf(sampler.stage, sampler.name).location,
                    fmt::format("\"{}\" stores into the image that its own pass is drawing", sampler.name),
                    "write the colour to an output, or store into another pass's image");
            if (flips || clashes)
                binding.drawn = copyOf(id, flips, roleOf(sampler));
            else if (binding.drawn == id && isAttachedAs(Role::color))
                graph_.images[id].isDoubled = true;
            GraphImage& bound = graph_.images[binding.drawn.value_or(id)];
            bound.isStorage = bound.isStorage || isStorage;
            bound.hasMipmaps = bound.hasMipmaps || (binding.sampling.mipmaps && !isStorage);
        });
    }

    static void addUse(Step& step, const Use& use) {
        if (use.role == Role::storageWrite)
            std::erase(step.uses, Use{use.resource, Role::storageRead});
        const auto has = [&](Role role) {
            return std::ranges::count(step.uses, Use{use.resource, role}) > 0;
        };
        if (!has(use.role) && (use.role != Role::storageRead || !has(Role::storageWrite)))
            step.uses.push_back(use);
    }

    /// A compute pass that never looks at its own image starts each frame from zero, and so has no state.
    void clearUnreadImages(const GraphPass& pass, const Step& own, std::vector<Step>& steps) {
        if (!std::holds_alternative<Dispatch>(own.job) || !pass.source)
            return;
        for (const ImageId image : images_.colorsOf(*pass.source)) {
            bool isRead = false;
            forEachDrawn(own, [&](const Surface&, const Sampler& sampler, TextureBinding& binding) {
                isRead = isRead ||
                         (originalOf(binding) == image && (sampler.traffic.reads || !sampler.traffic.writes));
            });
            if (!isRead)
                steps.push_back({Transfer::reset, {{image, Role::copyTarget}}});
        }
    }

    void expand(GraphPass& pass, std::vector<Step>& steps) {
        Step own = std::move(steps.front());
        std::vector<Step> before;
        std::vector<Step> after;
        const auto addOnce = [](std::vector<Step>& list, Step step) {
            if (std::ranges::find(list, step.uses, &Step::uses) == list.end())
                list.push_back(std::move(step));
        };
        forEachDrawn(own, [&](const Surface&, const Sampler& sampler, TextureBinding& binding) {
            const ImageId original = originalOf(binding);
            const ImageId id = binding.drawn.value_or(original);
            const bool flips = graph_.images[id].bottomUp != graph_.images[original].bottomUp;
            if (id != original)
                addOnce(before, {flips ? Transfer::refreshFlipped : Transfer::refreshCopy,
                                 {{original, Role::copySource}, {id, Role::copyTarget}}});
            if (id != original && sampler.traffic.writes)
                addOnce(after,
                        {Transfer::refreshFlipped, {{id, Role::copySource}, {original, Role::copyTarget}}});
            if (binding.sampling.mipmaps && sampler.kind != Sampler::Kind::storage)
                addOnce(before, {Transfer::refreshMipmaps, {{id, Role::mipmaps}}});
            addUse(own, {id, roleOf(sampler)});
        });
        for (const int index : stage_.surfacesOf(own)) {
            const Surface& surface = stage_.surfaces[index];
            for (std::size_t i = 0; i < surface.buffers.size(); ++i)
                addUse(own, {surface.buffers[i], surface.program->linked->buffers[i].traffic.writes
                                                     ? Role::storageWrite
                                                     : Role::storageRead});
        }
        before.push_back(own);
        before.insert(before.end(), after.begin(), after.end());

        const bool isFirstRun = &steps == &pass.steps;
        steps.clear();
        if (isFirstRun)
            clearUnreadImages(pass, own, steps);
        // Later runs add to what the first wrote.
        if (!steps.empty() && pass.repeat > 1 && pass.stepsOnRepeat.empty())
            pass.stepsOnRepeat = {{own.job}};
        steps.insert(steps.end(), before.begin(), before.end());
    }

    Stage& stage_;
    Graph& graph_;
    const PassImages& images_;
    Diagnostics& diagnostics_;
    std::map<std::tuple<ImageId, bool, Role>, ImageId> copies_;
};

} // namespace

void wirePasses(Stage& stage, const PassImages& images, Diagnostics& diagnostics) {
    Wiring(stage, images, diagnostics).run();
}

} // namespace diorama
