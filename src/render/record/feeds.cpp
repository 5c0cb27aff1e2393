#include "render/record/feeds.hpp"

#include "assets/spectrum.hpp"

#include <algorithm>
#include <cstring>

namespace diorama {
namespace {

/// The site has no row for releases, so those are the green of the row of presses.
Image keyboardImage(const Keyboard& keyboard) {
    Image image{keyboardSize};
    for (const std::bitset<256>* row : {&keyboard.held, &keyboard.pressed, &keyboard.toggled})
        for (std::size_t key = 0; key < row->size(); ++key)
            image.append({row->test(key), row == &keyboard.pressed && keyboard.released[key], 0, 1});
    return image;
}

} // namespace

const Image& Feeds::imageOf(const Feed& feed, const FrameRequest& request) {
    Reader& reader = readers_[{feed.kind, feed.media}];
    if (feed.kind == Feed::Kind::keyboard)
        return reader.image = keyboardImage(request.keyboard);
    if (feed.kind == Feed::Kind::video) {
        if (!reader.video)
            reader.video = std::make_unique<VideoReader>(*feed.media);
        return reader.video->frameAt(request.time);
    }
    if (!reader.sound)
        reader.sound = feed.kind == Feed::Kind::tune ? standInTune()
                       : feed.media                  ? openSound(*feed.media)
                                                     : nullptr;
    return reader.image = spectrumAt(reader.sound.get(), feed.media && request.time > 0
                                                             ? std::fmod(request.time, feed.media->duration)
                                                             : request.time);
}

void Feeds::fill(const Frame& frame, const gpu::Device& device,
                 std::vector<std::unique_ptr<gpu::Buffer>>& buffers) {
    const Graph& graph = frame.stage->graph;
    std::erase_if(readers_, [&](const auto& reader) {
        return std::ranges::count(graph.images, Feed{reader.first.first, reader.first.second},
                                  &GraphImage::feed) == 0;
    });
    std::size_t count = 0;
    for (const Step& step : graph.prologue) {
        if (!step.is(Transfer::upload))
            continue;
        buffers.resize(std::max(buffers.size(), count + 1));
        const GraphImage& target = graph.images[std::get<ImageId>(step.uses.front().resource)];
        const Image& image = imageOf(target.feed.value_or(Feed()), frame.request);
        std::unique_ptr<gpu::Buffer>& buffer = buffers[count++];
        if (!buffer || buffer->size() != image.data.size())
            buffer = std::make_unique<gpu::Buffer>(
                device, image.data.size(), vk::BufferUsageFlagBits::eTransferSrc, gpu::MemoryUse::perFrame);
        const std::size_t rowBytes = image.data.size() / image.size.height;
        for (int y = 0; y < image.size.height; ++y)
            std::memcpy(buffer->mapped() + rowBytes * (target.bottomUp ? image.size.height - 1 - y : y),
                        &image.data[rowBytes * y], rowBytes);
    }
    buffers.resize(count);
}

} // namespace diorama
