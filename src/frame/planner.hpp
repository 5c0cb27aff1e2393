// Turns a frame's items into draw calls: culled, ordered, and instanced where they can be.
#pragma once

#include "frame/frame.hpp"
#include "frame/overlaps.hpp"

namespace diorama {

/// Keeps its working memory from frame to frame.
class Planner {
public:
    /// Appends the pass's batches and instances to the frame's. Its step must draw objects or shadows.
    void plan(Frame& frame, Pass& pass);

private:
    struct Entry {
        std::uint64_t layer = 0; ///< Entries never change places across layers.
        std::uint32_t rank = 0;
        bool mirrored = false;
        std::uint32_t item = 0;
        int drawable = 0;

        auto operator<=>(const Entry&) const = default;
    };

    bool layerOverlaps(const Frame& frame);

    OverlapFinder overlaps_;
    std::vector<Box> boxes_;

    std::vector<Entry> opaque_;
    std::vector<std::tuple<double, std::uint32_t, int>> blended_;
};

} // namespace diorama
