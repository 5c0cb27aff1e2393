// The graph's images and buffers on the device. They outlast frames and reloads, which is what state is.
// Frames in flight share them, in queue order.
#pragma once

#include "render/record/barriers.hpp"
#include "render/resident/resident_stage.hpp"

namespace diorama {

struct Resource {
    std::optional<gpu::Texture> texture;
    std::optional<gpu::Buffer> buffer;
    std::vector<vk::raii::ImageView> layerViews; ///< To draw into.
    vk::raii::ImageView storageView{nullptr};
    ResourceState state;
    std::uint64_t writtenAt = 0; ///< These two are times on the renderer's count of steps; 0 is never.
    std::uint64_t mipmappedAt = 0;
};

class Resources {
public:
    using Retired = std::vector<std::unique_ptr<Resource>>;

    explicit Resources(const gpu::Device& device) : device_(device) {}

    /// Keeps each resource whose name and shape are the same as before. The others go to `retired`, which
    /// must outlive the frames in flight. Throws MachineError if the device cannot have images of this size.
    void adopt(const std::shared_ptr<const ResidentStage>& resident, const Canvas& canvas, Retired& retired);

    /// Makes whatever the step uses that has not been made yet. Throws MachineError.
    void allocate(const Step& step);

    // The rest are only for what has been allocated.

    /// The one that holds the last finished write.
    Resource& operator[](ResourceId id) { return *entryOf(id).front; }

    /// The one to draw into, which for a doubled image is the other, until finishDrawing().
    Resource& targetOf(ImageId id);
    void finishDrawing(ImageId id);

    /// What a step needs besides its own images: colour with many samples, and a depth that nobody reads.
    Resource* multisampledColorOf(const Step& step);
    Resource* scratchDepthOf(const Step& step);

    /// Changes whenever a resource may have gone.
    std::size_t generation() const { return generation_; }

private:
    struct Entry {
        gpu::TextureShape shape;
        vk::DeviceSize bytes = 0; ///< For a buffer.
        bool isDoubled = false;
        std::unique_ptr<Resource> front;
        std::unique_ptr<Resource> back;
    };

    struct Scratch {
        Entry* color = nullptr;
        Entry* depth = nullptr;
    };

    Entry& entryOf(ResourceId id);
    gpu::TextureShape shapeOf(const GraphImage& image, const Canvas& canvas) const;
    std::unique_ptr<Resource> create(const Entry& entry) const;

    const gpu::Device& device_;
    std::shared_ptr<const ResidentStage> resident_;
    Canvas canvas_;
    std::size_t generation_ = 0;
    std::map<Hash, Entry> entries_;
    IdList<ImageId, Entry*> images_;
    IdList<BufferId, Entry*> buffers_;
    std::map<const Step*, Scratch> scratch_;
};

} // namespace diorama
