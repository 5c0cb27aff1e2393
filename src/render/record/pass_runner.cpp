#include "render/record/pass_runner.hpp"

#include "render/record/transfers.hpp"

namespace diorama {
namespace {

/// What was drawn holds colour multiplied by alpha. Images of data start at zero.
vk::ClearColorValue clearColorOf(const Pass& pass, const GraphImage& image, bool isOnlyImage) {
    const glm::vec4 color = glm::clamp(pass.background, 0.0, 1.0);
    if (!isOnlyImage || image.scalar() != Scalar::float32)
        return {};
    return std::array{color.r * color.a, color.g * color.a, color.b * color.a, color.a};
}

vk::RenderingAttachmentInfo attachment(const Resource* kept, const Resource* scratch, int layer,
                                       vk::ResolveModeFlagBits resolve) {
    const Resource& drawn = scratch ? *scratch : *kept;
    auto info = vk::RenderingAttachmentInfo(*drawn.layerViews[scratch ? 0 : layer], drawn.state.layout)
                    .setLoadOp(vk::AttachmentLoadOp::eClear)
                    .setStoreOp(scratch ? vk::AttachmentStoreOp::eDontCare : vk::AttachmentStoreOp::eStore);
    if (kept && scratch)
        info.setResolveMode(resolve)
            .setResolveImageView(*kept->layerViews[layer])
            .setResolveImageLayout(kept->state.layout);
    return info;
}

} // namespace

Resource& PassRunner::resourceOf(const Use& use) {
    return use.role == Role::color ? resources_.targetOf(std::get<ImageId>(use.resource))
                                   : resources_[use.resource];
}

void PassRunner::synchronize(const Pass& pass, bool keepsTargets) {
    std::vector<vk::ImageMemoryBarrier2> images;
    std::vector<vk::MemoryBarrier2> buffers;
    const auto add = [&](Resource& resource, Role role, bool keepsContents) {
        const Need need{role, std::holds_alternative<Dispatch>(pass.step->job), resource.buffer.has_value(),
                        keepsContents};
        const std::optional<Barrier> barrier = barrierFor(need, resource.state);
        if (!barrier)
            return;
        const auto& [from, to] = *barrier;
        if (resource.texture)
            images.emplace_back(from.stages, from.flags, to.stages, to.flags, from.layout, to.layout,
                                VK_QUEUE_FAMILY_IGNORED, VK_QUEUE_FAMILY_IGNORED, resource.texture->image(),
                                resource.texture->shape().whole());
        else
            buffers.emplace_back(from.stages, from.flags, to.stages, to.flags);
    };
    for (const Use& use : pass.step->uses)
        add(resourceOf(use), use.role, keepsTargets || !overwrites(use.role));
    if (Resource* color = resources_.multisampledColorOf(*pass.step))
        add(*color, Role::color, false);
    if (Resource* depth = resources_.scratchDepthOf(*pass.step))
        add(*depth, Role::depth, false);
    if (!images.empty() || !buffers.empty())
        commands_.pipelineBarrier2({{}, buffers, {}, images});
}

void PassRunner::drawTile(const Pass& pass, const Tile& tile, bool isFirst) {
    const Step& step = *pass.step;
    synchronize(pass, !isFirst || pass.layer > 0);
    const auto* fill = std::get_if<FillImage>(&step.job);
    const bool isOnlyImage = resident_.steps.at(&step).formats.colorCount == 1;
    std::vector<vk::RenderingAttachmentInfo> colors;
    const Resource* keptDepth = nullptr;
    for (const Use& use : step.uses) {
        if (use.role == Role::depth)
            keptDepth = &resourceOf(use);
        if (use.role != Role::color)
            continue;
        colors.push_back(
            attachment(&resourceOf(use), resources_.multisampledColorOf(step), pass.layer,
                       vk::ResolveModeFlagBits::eAverage)
                .setClearValue(clearColorOf(
                    pass, resident_.stage->graph.images[std::get<ImageId>(use.resource)], isOnlyImage)));
        if (fill && fill->coversAll && isOnlyImage)
            colors.back().loadOp = vk::AttachmentLoadOp::eDontCare;
    }
    const vk::Rect2D area({tile.corner.x, tile.corner.y}, vk::Extent2D(tile.size.width, tile.size.height));
    vk::RenderingInfo rendering({}, area, 1, 0, colors);
    vk::RenderingAttachmentInfo depth;
    if (const Resource* scratch = resources_.scratchDepthOf(step); scratch || keptDepth) {
        depth = attachment(keptDepth, scratch, pass.layer, vk::ResolveModeFlagBits::eSampleZero)
                    .setClearValue(vk::ClearDepthStencilValue(1));
        rendering.pDepthAttachment = &depth;
    }

    const glm::vec2 size(pass.size.width, pass.size.height);
    commands_.beginRendering(rendering);
    commands_.setViewport(
        0, vk::Viewport(0, pass.bottomUp ? size.y : 0, size.x, pass.bottomUp ? -size.y : size.y, 0, 1));
    recorder_.draw(pass, area);
    commands_.endRendering();
}

bool PassRunner::isUpToDate(const Pass& pass) {
    const Resource& first = resourceOf(pass.step->uses.front());
    switch (std::get<Transfer>(pass.step->job)) {
    case Transfer::refreshCopy:
    case Transfer::refreshFlipped: return resourceOf(pass.step->uses.back()).writtenAt > first.writtenAt;
    case Transfer::refreshMipmaps: return first.mipmappedAt > first.writtenAt;
    case Transfer::reset: return pass.onlyIfNew && first.writtenAt > 0;
    default: return false;
    }
}

void PassRunner::transfer(const Pass& pass) {
    const Use& use = pass.step->uses.front();
    Resource& first = resourceOf(use);
    switch (const Transfer kind = std::get<Transfer>(pass.step->job)) {
    case Transfer::refreshMipmaps:
        recordMipmaps(commands_, *first.texture);
        first.mipmappedAt = ++clock_;
        break;
    case Transfer::reset:
        recordReset(commands_, first,
                    first.buffer ? resident_.initialBytes[std::get<BufferId>(use.resource)].get() : nullptr);
        break;
    case Transfer::upload:
        commands_.copyBufferToImage(host_.uploads.front()->handle(), first.texture->image(),
                                    first.state.layout,
                                    vk::BufferImageCopy(0, 0, 0, first.texture->shape().layersOf(0), {},
                                                        first.texture->shape().extentOf(0)));
        host_.uploads = host_.uploads.subspan(1);
        break;
    case Transfer::download: recordDownload(commands_, *first.buffer, *host_.download); break;
    case Transfer::readBack:
        host_.readBacks.front().record(commands_, *first.texture);
        host_.readBacks = host_.readBacks.subspan(1);
        break;
    default:
        recordCopy(commands_, first, resourceOf(pass.step->uses.back()), kind == Transfer::refreshFlipped);
    }
}

void PassRunner::run(const Pass& pass) {
    if (std::holds_alternative<Transfer>(pass.step->job)) {
        if (isUpToDate(pass))
            return;
        synchronize(pass, false);
        transfer(pass);
    } else if (std::holds_alternative<Dispatch>(pass.step->job)) {
        synchronize(pass, true);
        recorder_.dispatch(pass);
    } else {
        drawTile(pass, {{0, 0}, pass.size}, true);
    }
    finish(pass);
}

void PassRunner::finish(const Pass& pass) {
    ++clock_;
    for (const Use& use : pass.step->uses) {
        Resource& resource = resourceOf(use);
        if (writes(use.role) && use.role != Role::mipmaps)
            resource.writtenAt = clock_;
        if (use.role == Role::color && pass.layer + 1 == std::ssize(resource.layerViews))
            resources_.finishDrawing(std::get<ImageId>(use.resource));
    }
}

} // namespace diorama
