// The pixels of the images that the host fills for each frame.
#pragma once

#include "frame/frame.hpp"
#include "gpu/buffer.hpp"

namespace diorama {

/// It keeps files open between frames, which only saves time.
class Feeds {
public:
    /// Fills one buffer for each of the graph's uploads, making them as needed. Throws MachineError.
    void fill(const Frame& frame, const gpu::Device& device,
              std::vector<std::unique_ptr<gpu::Buffer>>& buffers);

private:
    struct Reader {
        std::unique_ptr<VideoReader> video;
        std::unique_ptr<Sound> sound;
        Image image;
    };

    const Image& imageOf(const Feed& feed, const FrameRequest& request);

    std::map<std::pair<Feed::Kind, std::shared_ptr<const Media>>, Reader> readers_;
};

} // namespace diorama
