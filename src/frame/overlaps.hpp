// Which boxes touch which, in time roughly proportional to their number.
#pragma once

#include "base/math.hpp"

#include <span>
#include <vector>

namespace diorama {

/// Keeps its working memory from call to call.
class OverlapFinder {
public:
    using Pair = std::pair<std::uint32_t, std::uint32_t>; ///< Indices: the later, then the earlier.

    /// False if the boxes are too crowded for the answer to be worth its cost.
    bool find(std::span<const Box> boxes);

    /// In order, possibly with repeats.
    std::span<const Pair> pairs() const { return pairs_; }

private:
    void sortIntoCells(std::span<const Box> boxes);

    std::vector<Pair> cells_; ///< A cell's hash, and a box that reaches into it.
    std::vector<std::uint32_t> large_;
    std::vector<Pair> pairs_;
};

} // namespace diorama
