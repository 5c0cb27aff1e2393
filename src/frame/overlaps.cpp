#include "frame/overlaps.hpp"

#include <algorithm>

namespace diorama {

void OverlapFinder::sortIntoCells(std::span<const Box> boxes) {
    // The geometric mean, because one floor should not set the scale for a thousand pebbles.
    double logSum = 0;
    for (const Box& box : boxes)
        logSum += box.radius() > 0 && std::isfinite(box.radius()) ? std::ilogb(box.radius()) : 0;
    const double cellSize = 8 * std::exp2(logSum / static_cast<double>(boxes.size()));

    cells_.clear();
    large_.clear();
    for (std::uint32_t i = 0; i < boxes.size(); ++i) {
        if (boxes[i].empty())
            continue;
        const Vec3 low = glm::floor(boxes[i].min / cellSize);
        const Vec3 high = glm::floor(boxes[i].max / cellSize);
        if (!glm::all(glm::lessThan(high - low, Vec3(3))) || glm::length(low) > 1e15) {
            large_.push_back(i);
            continue;
        }
        for (auto z = std::llround(low.z); z <= std::llround(high.z); ++z)
            for (auto y = std::llround(low.y); y <= std::llround(high.y); ++y)
                for (auto x = std::llround(low.x); x <= std::llround(high.x); ++x)
                    cells_.emplace_back(
                        static_cast<std::uint32_t>(x) +
                            1291U * (static_cast<std::uint32_t>(y) + 1297U * static_cast<std::uint32_t>(z)),
                        i);
    }
    std::ranges::sort(cells_);
}

bool OverlapFinder::find(std::span<const Box> boxes) {
    sortIntoCells(boxes);
    pairs_.clear();
    std::size_t comparisonsLeft = 500'000 + 100 * boxes.size();
    const auto compare = [&](std::uint32_t a, std::uint32_t b) {
        if (a != b && boxes[a].touches(boxes[b]))
            pairs_.emplace_back(std::max(a, b), std::min(a, b));
        return --comparisonsLeft > 0;
    };
    for (std::size_t i = 0; i < cells_.size(); ++i)
        for (std::size_t k = i + 1; k < cells_.size() && cells_[k].first == cells_[i].first; ++k)
            if (!compare(cells_[i].second, cells_[k].second))
                return false;
    for (const std::uint32_t large : large_)
        for (std::uint32_t other = 0; other < boxes.size(); ++other)
            if (!compare(large, other))
                return false;
    std::ranges::sort(pairs_);
    return true;
}

} // namespace diorama
