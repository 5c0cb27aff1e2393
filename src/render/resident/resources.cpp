#include "render/resident/resources.hpp"

#include "base/archive.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <utility>

namespace diorama {

gpu::TextureShape Resources::shapeOf(const GraphImage& image, const Canvas& canvas) const {
    using Usage = vk::ImageUsageFlagBits;
    const Size size = image.size.on(canvas);
    const vk::PhysicalDeviceLimits& limits = device_.properties().limits;
    const std::uint32_t most =
        std::min({limits.maxFramebufferWidth, limits.maxFramebufferHeight,
                  image.isCube() ? limits.maxImageDimensionCube : limits.maxImageDimension2D});
    const auto longest = static_cast<std::uint32_t>(std::max(size.width, size.height));
    if (longest > most)
        throw MachineError(
            fmt::format("this device draws at most {} pixels a side, not {}x{}; use a smaller --size", most,
                        size.width, size.height));

    gpu::TextureShape shape{
        .extent = vk::Extent2D(size.width, size.height),
        .format = formatOf(device_, image),
        .usage = Usage::eSampled | Usage::eTransferSrc | Usage::eTransferDst,
        .viewType = image.kind == GraphImage::Kind::shadowMaps ? vk::ImageViewType::e2DArray
                    : image.isCube()                           ? vk::ImageViewType::eCube
                                                               : vk::ImageViewType::e2D,
        .layers = static_cast<std::uint32_t>(image.layers),
        .levels = image.hasMipmaps ? static_cast<std::uint32_t>(std::bit_width(longest)) : 1};
    if (image.kind != GraphImage::Kind::color)
        shape.usage |= Usage::eDepthStencilAttachment;
    else if (device_.featuresOf(shape.format) & vk::FormatFeatureFlagBits::eColorAttachment)
        shape.usage |= Usage::eColorAttachment;
    if (image.isStorage)
        shape.usage |= Usage::eStorage;
    return shape;
}

void Resources::adopt(const std::shared_ptr<const ResidentStage>& resident, const Canvas& canvas,
                      Retired& retired) {
    if (resident == resident_ && canvas == canvas_)
        return;
    const Graph& graph = resident->stage->graph;
    IdList<ImageId, gpu::TextureShape> shapes; // First, since nothing after this can fail.
    for (const GraphImage& image : graph.images)
        shapes.add(shapeOf(image, canvas));

    std::map<Hash, Entry> earlier = std::exchange(entries_, {});
    const auto keep = [&](const std::string& name, Entry wanted) {
        const Hash key = hashOf(name, wanted.shape, wanted.bytes);
        entries_.insert(earlier.extract(key));
        const bool isDoubled = wanted.isDoubled;
        Entry& entry = entries_.try_emplace(key, std::move(wanted)).first->second;
        entry.isDoubled = isDoubled;
        return &entry;
    };
    images_.clear();
    buffers_.clear();
    scratch_.clear();
    for (const GraphImage& image : graph.images) {
        // One that has been turned over, or has come to hold state, is another image.
        const std::string name = toBytes(image.name, image.bottomUp, image.lifetime == Lifetime::frame);
        images_.add(keep(name, {.shape = shapes[graph.images.idOf(image)], .isDoubled = image.isDoubled}));
    }
    for (const GraphBuffer& buffer : graph.buffers)
        buffers_.add(
            keep(toBytes(buffer.name, hashBytes(buffer.initial ? std::string_view(*buffer.initial) : ""),
                         buffer.lifetime),
                 {.bytes = buffer.bytes}));
    for (const auto& [step, prepared] : resident->steps) {
        if (!std::holds_alternative<DrawObjects>(step->job))
            continue;
        const TargetFormats& formats = prepared.formats;
        const vk::Extent2D extent = shapes[std::get<ImageId>(step->uses.front().resource)].extent;
        const bool isMultisampled = formats.samples != vk::SampleCountFlagBits::e1;
        if (isMultisampled)
            scratch_[step].color = keep(
                "", {{extent, formats.colors[0], vk::ImageUsageFlagBits::eColorAttachment, formats.samples}});
        if (isMultisampled || std::ranges::count(step->uses, Role::depth, &Use::role) == 0)
            scratch_[step].depth = keep(
                "",
                {{extent, formats.depth, vk::ImageUsageFlagBits::eDepthStencilAttachment, formats.samples}});
    }
    for (auto& entry : earlier) {
        retired.push_back(std::move(entry.second.front));
        retired.push_back(std::move(entry.second.back));
    }
    resident_ = resident;
    canvas_ = canvas;
    ++generation_;
}

std::unique_ptr<Resource> Resources::create(const Entry& entry) const {
    auto resource = std::make_unique<Resource>();
    if (entry.bytes > 0) {
        using enum vk::BufferUsageFlagBits;
        resource->buffer.emplace(device_, entry.bytes, eStorageBuffer | eTransferSrc | eTransferDst,
                                 gpu::MemoryUse::device);
        return resource;
    }
    const gpu::Texture& texture = resource->texture.emplace(device_, entry.shape);
    for (std::uint32_t layer = 0; layer < entry.shape.layers; ++layer)
        resource->layerViews.push_back(texture.topView(device_, layer));
    if (entry.shape.usage & vk::ImageUsageFlagBits::eStorage)
        resource->storageView = texture.topView(device_, std::nullopt);
    return resource;
}

void Resources::allocate(const Step& step) {
    const auto fill = [&](Entry* entry) {
        if (entry && !entry->front)
            entry->front = create(*entry);
        if (entry && entry->isDoubled && !entry->back)
            entry->back = create(*entry);
    };
    for (const Use& use : step.uses)
        fill(&entryOf(use.resource));
    if (const auto scratch = scratch_.find(&step); scratch != scratch_.end()) {
        fill(scratch->second.color);
        fill(scratch->second.depth);
    }
}

Resources::Entry& Resources::entryOf(ResourceId id) {
    const ImageId* image = std::get_if<ImageId>(&id);
    return image ? *images_[*image] : *buffers_[std::get<BufferId>(id)];
}

Resource& Resources::targetOf(ImageId id) {
    const Entry& entry = *images_[id];
    return entry.isDoubled ? *entry.back : *entry.front;
}

void Resources::finishDrawing(ImageId id) {
    if (Entry& entry = *images_[id]; entry.isDoubled)
        std::swap(entry.front, entry.back);
}

Resource* Resources::multisampledColorOf(const Step& step) {
    const Entry* entry = scratch_[&step].color;
    return entry ? entry->front.get() : nullptr;
}

Resource* Resources::scratchDepthOf(const Step& step) {
    const Entry* entry = scratch_[&step].depth;
    return entry ? entry->front.get() : nullptr;
}

} // namespace diorama
