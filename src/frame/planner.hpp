// Turns a frame's items into draw calls: culled, ordered, and instanced where they can be.
#pragma once

#include "frame/frame.hpp"
#include "frame/overlaps.hpp"

namespace diorama {

/// Keeps its working memory from frame to frame.
class Planner {
public:
    /// Fills the pass's batches, and appends to the frame's instances.
    void plan(Frame& frame, Pass& pass, bool isShadow);

private:
    struct Entry {
        std::uint64_t layer = 0; ///< Entries never change places across layers.
        std::uint32_t rank = 0;
        bool mirrored = false;
        std::uint32_t item = 0;

        auto operator<=>(const Entry&) const = default;
    };

    bool layerOverlaps(const Frame& frame);

    OverlapFinder overlaps_;
    std::vector<Box> boxes_;

    std::vector<Entry> opaque_;
    std::vector<std::pair<double, std::uint32_t>> blended_;
};

} // namespace diorama
