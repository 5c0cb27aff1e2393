#include "frame/scheduler.hpp"

#include "frame/anchors.hpp"
#include "frame/camera.hpp"

namespace diorama {
namespace {

/// The image that a step draws into; null for a dispatch or a transfer.
const GraphImage* targetOf(const Graph& graph, const Step& step) {
    const bool draws =
        !std::holds_alternative<Dispatch>(step.job) && !std::holds_alternative<Transfer>(step.job);
    return draws ? &graph.images[std::get<ImageId>(step.uses.front().resource)] : nullptr;
}

glm::uvec3 threadsOf(const Dispatch& dispatch, const Frame& frame) {
    if (const auto* count = std::get_if<glm::uvec3>(&dispatch.threads))
        return *count;
    const GraphImage& image = frame.stage->graph.images[std::get<ImageId>(dispatch.threads)];
    const Size size = image.size.on(frame.request.canvas());
    return {size.width, size.height, image.layers};
}

} // namespace

View Scheduler::viewOf(const Frame& frame, const PassSource& source, const Pass& pass) const {
    const NamedCamera* named = source.camera ? frame.scene->cameraChosenBy(*source.camera) : nullptr;
    const Projection& projection = source.projection ? *source.projection
                                   : named           ? named->projection
                                                     : *frame.projection;
    Viewpoint viewpoint = frame.viewpoint;
    if (named) {
        viewpoint = viewpointOf(named->camera, named->projection, frame);
    } else if (const std::optional<Camera>& own = source.camera) {
        viewpoint.target = own->position.given ? own->target.value : own->target.orElse(viewpoint.target);
        viewpoint.position = own->position.orElse(viewpoint.position);
        viewpoint.up = own->up;
        viewpoint = anchored(viewpoint, *own, frame);
    }
    if (source.projection)
        viewpoint.height = projection.height.orElse(viewpoint.height);
    const std::span<const Item> items = std::span(frame.items).first(sceneItems_);
    if (source.cube)
        return cubeFaceView(viewpoint.position, pass.layer, projection, items);
    // An image that is only smaller than the picture shows just what the picture does, whatever it rounds to.
    if (!source.objects || (!source.camera && !source.projection && !source.size.given))
        return frame.view;
    return makeView(viewpoint, projection, pass.size.aspect(), items);
}

void Scheduler::addSteps(Frame& frame, std::span<const Step> steps, const GraphPass* owner, int iteration) {
    const Canvas canvas = frame.request.canvas();
    for (const Step& step : steps) {
        const auto* objects = std::get_if<DrawObjects>(&step.job);
        const std::optional<std::size_t> index = objects ? objects->source
                                                 : owner ? owner->source
                                                         : std::nullopt;
        const PassSource* source = index ? &frame.scene->passes[*index] : nullptr;
        const GraphImage* target = targetOf(frame.stage->graph, step);
        for (int layer = 0; layer < (target ? target->layers : 1); ++layer) {
            Pass& pass =
                frame.passes.emplace_back(Pass{&step, owner,
                                               target  ? target->size.on(canvas)
                                               : owner ? owner->size.on(canvas)
                                                       : Size(),
                                               iteration, layer, target != nullptr && target->bottomUp});
            if (std::holds_alternative<Transfer>(step.job))
                continue;
            pass.view = std::holds_alternative<DrawShadows>(step.job) ? frame.shadowViews[layer]
                        : source                                      ? viewOf(frame, *source, pass)
                                                                      : frame.view;
            if (const auto* dispatch = std::get_if<Dispatch>(&step.job)) {
                pass.threads = threadsOf(*dispatch, frame);
            } else if (const auto* fill = std::get_if<FillImage>(&step.job)) {
                pass.firstBatch = frame.batches.size();
                pass.batchCount = 1;
                frame.batches.push_back({.drawable = fill->drawable, .mirrored = pass.bottomUp});
            } else {
                pass.background = source ? source->background.orElse(frame.scene->background).rgba : Vec4(0);
                planner_.plan(frame, pass);
            }
        }
    }
}

void Scheduler::addPass(Frame& frame, const GraphPass& pass) {
    std::size_t start = frame.passes.size();
    addSteps(frame, pass.steps, &pass);
    for (int iteration = 1; iteration < pass.repeat; ++iteration) {
        const std::size_t end = frame.passes.size();
        if (iteration == 1 && !pass.stepsOnRepeat.empty())
            addSteps(frame, pass.stepsOnRepeat, &pass, iteration);
        else
            for (std::size_t i = start; i < end; ++i)
                frame.passes.emplace_back(Pass(frame.passes[i])).iteration = iteration;
        start = end;
    }
}

void Scheduler::addPasses(Frame& frame, bool onlyState) {
    const bool isFirst = frame.request.succession == Succession::first;
    const GraphPass::Need least = !onlyState ? GraphPass::Need::never
                                  : isFirst  ? GraphPass::Need::atStart
                                             : GraphPass::Need::always;
    const std::size_t start = frame.passes.size();
    for (const GraphPass& pass : frame.stage->graph.passes)
        if (pass.need >= least && (isFirst || !pass.once))
            addPass(frame, pass);
    for (Pass& pass : std::span(frame.passes).subspan(start))
        pass.isForState = onlyState;
}

void Scheduler::schedule(Frame& frame, std::size_t sceneItems) {
    const Graph& graph = frame.stage->graph;
    const FrameRequest& request = frame.request;
    const bool isFirst = request.succession == Succession::first;
    sceneItems_ = sceneItems;
    frame.passes.clear();
    frame.batches.clear();
    frame.instances.clear();

    addSteps(frame, graph.resets, nullptr);
    for (Pass& reset : frame.passes)
        reset.onlyIfNew =
            !isFirst || graph.lifetimeOf(reset.step->uses.front().resource) == Lifetime::constant;
    addSteps(frame, graph.prologue, nullptr);

    // Where the debugger changes colours, the frame is undone afterwards and its state drawn truly.
    const bool drawsTwice = frame.stage->debugging.changesColors && graph.hasState() && !request.onlyState;
    if (request.succession == Succession::again)
        addSteps(frame, graph.restores, nullptr);
    else if ((request.keepsUndo || drawsTwice) && !isFirst)
        addSteps(frame, graph.saves, nullptr);

    addPasses(frame, request.onlyState);
    if (request.onlyState)
        return;

    // The thumbnails come first, because one may be of an image that the preview then draws over.
    if (request.thumbnailSize)
        for (const Preview& preview : graph.previews)
            addSteps(frame, preview.toThumbnail, nullptr);
    const Preview& shown = graph.previews[request.shown.value_or(graph.shown)];
    if (shown.toPicture)
        addSteps(frame, {&*shown.toPicture, 1}, nullptr);
    addSteps(frame, graph.epilogue, nullptr);
    if (drawsTwice) {
        addSteps(frame, isFirst ? graph.resets : graph.restores, nullptr);
        addPasses(frame, true);
    }
    frame.isOpaque = shown.isOpaque && frame.scene->background.rgba.a >= 1;
}

} // namespace diorama
