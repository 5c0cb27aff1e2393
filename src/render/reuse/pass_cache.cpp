#include "render/reuse/pass_cache.hpp"

#include "base/archive.hpp"
#include "frame/fingerprint.hpp"
#include "stage/analysis.hpp"

#include <algorithm>

namespace diorama {
namespace {

/// Which pass uses which resource. Timing counts too, since a pass that is left out keeps its last time.
Hash wiringOf(const Frame& frame) {
    const Graph& graph = frame.stage->graph;
    std::string bytes = toBytes(frame.request.thumbnailSize.has_value());
    for (const GraphPass& pass : graph.passes) {
        bytes += toBytes(pass.name, pass.once, pass.repeat);
        for (const std::vector<Step>* steps : {&pass.steps, &pass.stepsOnRepeat})
            for (const Step& step : *steps)
                for (const Use& use : step.uses)
                    bytes += toBytes(graph.nameOf(use.resource), use.role);
    }
    return hashBytes(bytes);
}

/// Those that something besides the graph's passes writes in this frame.
std::vector<ResourceId> disturbedIn(const Frame& frame) {
    const Graph& graph = frame.stage->graph;
    std::vector<ResourceId> resources;
    for (const Step& step : graph.prologue)
        resources.push_back(step.uses.front().resource);
    if (const std::optional<Step>& preview =
            graph.previews[frame.request.shown.value_or(graph.shown)].toPicture)
        resources.push_back(preview->uses.front().resource);
    return resources;
}

/// The device may have other pipelines or textures for the same stage: in wireframe, or once more are loaded.
Hash residentPartsOf(const Pass& pass, const ResidentStage& resident) {
    const auto byAddress = []<class T>(std::string& out, const std::shared_ptr<T>& object) {
        archive::write(out, reinterpret_cast<std::uintptr_t>(object.get()));
    };
    Hash hash;
    for (const auto& [surface, pipeline] : resident.steps.at(pass.step).pipelines)
        hash = hashWith(byAddress, hash, pipeline, resident.samplers[surface]);
    return hash;
}

} // namespace

PassCache::PassCache(const Frame& frame, std::shared_ptr<const ResidentStage> resident, Resources& resources,
                     const PassCache& last) {
    const Graph& graph = frame.stage->graph;
    const FrameRequest& request = frame.request;
    if (!request.keepsUndo || request.onlyState || request.plain || frame.stage->debugging.changesColors ||
        graph.passes.size() < 2)
        return;
    resident_ = std::move(resident);
    succession_ = request.succession;
    wiring_ = wiringOf(frame);
    signatures_.assign(graph.passes.size(), Hash());

    const std::vector<ResourceId> disturbed = disturbedIn(frame);
    std::vector<bool> changed(graph.passes.size());

    for (const Pass& pass : frame.passes) {
        if (pass.owner == nullptr)
            continue;
        const std::size_t index = pass.owner - graph.passes.data();
        std::optional<Hash>& signature = signatures_[index];
        for (const Use& use : pass.step->uses) {
            changed[index] = changed[index] || resources[use.resource].writtenAt == 0;
            if (std::ranges::count(disturbed, use.resource) > 0)
                signature.reset();
        }
        if (signature)
            signature = hashOf(*signature, fingerprintOf(frame, pass), residentPartsOf(pass, *resident_));
    }

    const bool startsFromSameState = !graph.evolves() || succession_ == Succession::again ||
                                     (succession_ == Succession::first && last.succession_ == succession_);
    if (!last.resident_ || last.wiring_ != wiring_ || !startsFromSameState)
        return;
    for (std::size_t i = 0; i < changed.size(); ++i)
        changed[i] = changed[i] || !signatures_[i] || signatures_[i] != last.signatures_[i];
    reused_ = passesToRedo(graph, std::move(changed));
    reused_.flip();
}

bool PassCache::skips(const Pass& pass) const {
    if (reused_.empty())
        return false;
    const std::vector<GraphPass>& owners = resident_->stage->graph.passes;
    if (pass.owner)
        return reused_[pass.owner - owners.data()];
    // A reset or a restore would wipe what a reused pass has made.
    const Use& target = pass.step->uses.back();
    for (std::size_t i = 0; i < owners.size(); ++i)
        if (reused_[i] && target.role == Role::copyTarget && !pass.onlyIfNew &&
            owners[i].makes(target.resource))
            return true;
    return false;
}

} // namespace diorama
