#include "render/reuse/pass_cache.hpp"

#include "base/archive.hpp"
#include "frame/sources.hpp"
#include "render/resident/device_check.hpp"
#include "stage/analysis.hpp"

#include <algorithm>

namespace diorama {
namespace {

std::uintptr_t addressOf(const void* object) {
    return reinterpret_cast<std::uintptr_t>(object);
}

/// Which pass uses which resource. Timing counts too, since a pass that is left out keeps its last time.
Hash wiringOf(const Frame& frame) {
    const Graph& graph = frame.stage->graph;
    std::string bytes = toBytes(frame.request.thumbnailSize.has_value(), graph.recipe);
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
    for (const Step& upload : graph.uploads)
        resources.push_back(upload.uses.front().resource);
    for (const auto* step :
         {&graph.clearTrace, &graph.previews[frame.request.shown.value_or(graph.shown)].toPicture})
        if (*step)
            resources.push_back((*step)->uses.front().resource);
    return resources;
}

/// Writes down all that a pass hands the device. It must keep up with Recorder and DescriptorSets.
class Signer {
public:
    Signer(const Frame& frame, const ResidentStage& resident) : frame_(frame), resident_(resident) {}

    Hash sign(const Pass& pass) {
        bytes_.clear();
        add(pass.size, pass.bottomUp, pass.background, pass.threads);
        if (const auto* dispatch = std::get_if<Dispatch>(&pass.step->job))
            addSurface(pass, dispatch->surface, {});
        for (const Batch& batch : frame_.batchesOf(pass)) {
            addSurface(pass, frame_.stage->drawables[batch.drawable].surface, frame_.itemOf(batch));
            addGeometry(batch);
        }
        return hashBytes(bytes_);
    }

private:
    template <class... T>
    void add(const T&... values) {
        (archive::write(bytes_, values), ...);
    }

    template <class T>
    void addContents(std::span<const T> values) {
        add(hashBytes({reinterpret_cast<const char*>(values.data()), values.size_bytes()}));
    }

    void addSurface(const Pass& pass, int index, const Item& item) {
        const Graph& graph = frame_.stage->graph;
        const Surface& surface = frame_.stage->surfaces[index];
        add(addressOf(resident_.steps.at(pass.step).pipelines.at(index).get()), surface.state.cull,
            surface.state.depthTest, surface.state.depthWrite);
        for (const ResidentSampler& sampler : resident_.samplers[index])
            add(addressOf(sampler.texture.get()), addressOf(sampler.sampler.get()));
        for (const TextureBinding& binding : surface.samplers)
            add(binding.drawn ? graph.nameOf(*binding.drawn) : "", binding.layer);
        for (const BufferId buffer : surface.buffers)
            add(graph.nameOf(buffer));

        const std::vector<UniformBlock>& blocks = surface.program->linked->blocks;
        std::array<std::byte*, mostBindings> places{};
        for (std::size_t i = 0; i < blocks.size(); ++i) {
            blocks_[i].assign(blocks[i].size, {});
            places[i] = blocks_[i].data();
        }
        writeUniforms(frame_, pass, surface, item, places);
        for (std::size_t i = 0; i < blocks.size(); ++i)
            addContents<std::byte>(blocks_[i]);
    }

    void addGeometry(const Batch& batch) {
        const Surface& surface = frame_.stage->surfaceOf(batch.drawable);
        const int deformed = frame_.itemOf(batch).deformed;
        add(addressOf(resident_.meshes[frame_.stage->drawables[batch.drawable].mesh].get()), batch.count,
            batch.firstInstance, batch.mirrored);
        for (const InputBinding& input : surface.inputs) {
            add(input.attribute ? static_cast<int>(*input.attribute) : -1, input.instanceRow,
                input.isWeights);
            if (input.attribute && deformed >= 0)
                addContents(bytesOf(frame_.deformed[deformed], *input.attribute));
        }
        if (batch.item && surface.takesInstances())
            addContents(std::span(frame_.instances)
                            .subspan(batch.firstInstance * surface.instanceLength(),
                                     batch.count * surface.instanceLength()));
    }

    const Frame& frame_;
    const ResidentStage& resident_;
    std::string bytes_;
    std::array<std::vector<std::byte>, mostBindings> blocks_;
};

} // namespace

PassCache::PassCache(const Frame& frame, std::shared_ptr<const ResidentStage> resident, Resources& resources,
                     const PassCache& last) {
    const Graph& graph = frame.stage->graph;
    const FrameRequest& request = frame.request;
    if (!request.keepsUndo || request.onlyState || request.plain || graph.changesColors ||
        graph.passes.size() < 2)
        return;
    resident_ = std::move(resident);
    succession_ = request.succession;
    wiring_ = wiringOf(frame);
    signatures_.assign(graph.passes.size(), Hash());

    const std::vector<ResourceId> disturbed = disturbedIn(frame);
    std::vector<bool> changed(graph.passes.size());
    Signer signer(frame, *resident_);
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
            signature = hashOf(*signature, signer.sign(pass));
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
    // A reset or a restore would wipe what a standing pass has made.
    const Use& target = pass.step->uses.back();
    for (std::size_t i = 0; i < owners.size(); ++i)
        if (reused_[i] && target.role == Role::copyTarget && !pass.onlyIfNew &&
            owners[i].makes(target.resource))
            return true;
    return false;
}

} // namespace diorama
