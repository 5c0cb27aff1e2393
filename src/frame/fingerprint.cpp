#include "frame/fingerprint.hpp"

#include "base/archive.hpp"
#include "frame/draws.hpp"

namespace diorama {
namespace {

/// Every member counts unless it is left out here. So forgetting a member costs time, and never a wrong
/// picture.
class DeviceInputs {
public:
    explicit DeviceInputs(const Stage& stage) : stage_(stage) {}

    // These stand for what they point to, since a list's order changes from load to load.
    void operator()(std::string& out, ImageId id) const { add(out, stage_.graph.images[id]); }
    void operator()(std::string& out, BufferId id) const { add(out, stage_.graph.buffers[id]); }
    void operator()(std::string& out, const Step* step) const { add(out, *step); }
    void operator()(std::string& out, const Drawable* drawable) const {
        add(out, drawable ? stage_.meshes[drawable->mesh] : nullptr);
    }
    void operator()(std::string& out, const Vertices* vertices) const {
        add(out, vertices ? hashOf(*vertices) : Hash());
    }
    void operator()(std::string& out, const std::shared_ptr<const Program>& program) const {
        add(out, program->hash);
    }

    /// An asset that has not changed is the very same object from load to load.
    template <class Asset>
    void operator()(std::string& out, const std::shared_ptr<const Asset>& asset) const {
        add(out, reinterpret_cast<std::uintptr_t>(asset.get()));
    }

    void operator()(std::string& out, const Surface* surface) const {
        const auto [known, isNew] = surfaces_.try_emplace(surface);
        if (isNew)
            known->second = hashWith(*this, *surface);
        add(out, known->second);
    }

    void operator()(std::string& out, const UniformValues& uniforms) const {
        std::size_t end = out.size();
        for (const UniformBlock& block : uniforms.blocks())
            end += block.size;
        std::size_t start = out.size();
        out.resize(end);
        std::vector<std::byte*> places;
        for (const UniformBlock& block : uniforms.blocks())
            places.push_back(reinterpret_cast<std::byte*>(&out[std::exchange(start, start + block.size)]));
        uniforms.write(places);
    }

    // These reach the device only through the draws and their uniforms.
    void operator()(std::string& /*out*/, const View& /*view*/) const {}
    void operator()(std::string& /*out*/, const MaterialId& /*material*/) const {}
    void operator()(std::string& /*out*/, const ModelMaterial& /*factors*/) const {}
    void operator()(std::string& /*out*/, const std::vector<UniformBinding>& /*bindings*/) const {}
    void operator()(std::string& /*out*/, const GraphPass* /*owner*/) const {}
    void operator()(std::string& /*out*/, const Variants& /*variants*/) const {}
    void operator()(std::string& out, const DrawObjects& job) const {
        addWithout(out, job, &DrawObjects::source, &DrawObjects::chosen, &DrawObjects::under);
    }
    void operator()(std::string& out, const FillImage& job) const {
        addWithout(out, job, &FillImage::drawable);
    }
    void operator()(std::string& out, const Dispatch& job) const { addWithout(out, job, &Dispatch::surface); }
    void operator()(std::string& out, const Pass& pass) const { addWithout(out, pass, &Pass::firstBatch); }

    /// The names in a block, and which of them a shader uses, make no difference to its bytes.
    void operator()(std::string& out, const BufferLayout& layout) const { add(out, layout.stride); }

private:
    void add(std::string& out, const auto& value) const { archive::write(out, value, *this); }

    template <class T, class... Member>
    void addWithout(std::string& out, T copy, Member T::*... members) const {
        ((copy.*members = {}), ...);
        archive::writeMembers(out, copy, *this);
    }

    const Stage& stage_;
    mutable std::map<const Surface*, Hash> surfaces_;
};

} // namespace

Hash fingerprintOf(const Frame& frame, const Pass& pass) {
    const DeviceInputs inputs(*frame.stage);
    Hash hash = hashWith(inputs, pass);
    forEachDrawOf(frame, pass, [&](const Draw& draw) { hash = hashWith(inputs, hash, draw); });
    return hash;
}

Hash stateFingerprint(Animator& animator, FrameRequest request) {
    const Graph& graph = animator.stage().graph;
    const DeviceInputs inputs(animator.stage());
    Hash hash;
    for (const GraphImage& image : graph.images)
        if (image.lifetime != Lifetime::frame)
            hash = hashWith(inputs, hash, image, image.size.on(request.canvas()));
    for (const GraphBuffer& buffer : graph.buffers)
        if (buffer.lifetime >= Lifetime::once)
            hash = hashWith(inputs, hash, buffer);

    // A pass that the state needs in every frame is left out: editing it is meant to keep the state.
    const auto startsState = [](const GraphPass& pass) {
        return pass.once || pass.need == GraphPass::Need::atStart;
    };
    if (std::ranges::none_of(graph.passes, startsState))
        return hash;
    request.time = 0;
    request.mouse = {};
    request.succession = Succession::first;
    request.onlyState = true;
    const Frame& first = animator.frame(request);
    for (const Pass& pass : first.passes)
        if (pass.owner && startsState(*pass.owner))
            hash = hashOf(hash, fingerprintOf(first, pass));
    return hash;
}

} // namespace diorama
