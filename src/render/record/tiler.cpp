#include "render/record/tiler.hpp"

#include <algorithm>

namespace diorama {
namespace {

constexpr int cellSide = 32;

} // namespace

void Tiler::start(Size image) {
    image_ = image;
    cells_ = (glm::ivec2(image.width, image.height) + cellSide - 1) / cellSide;
    covered_ = 0;
}

std::optional<Tile> Tiler::next() {
    const int total = cells_.x * cells_.y;
    if (covered_ == total)
        return std::nullopt;
    const int allowed = static_cast<int>(std::min<double>(allowance_, total - covered_));
    // The cells are counted in reading order from the middle one, wrapping round at the edges.
    const glm::ivec2 counted(covered_ % cells_.x, covered_ / cells_.x);
    glm::ivec2 first = (counted + cells_ / 2) % cells_;
    glm::ivec2 span(std::min({allowed, cells_.x - counted.x, cells_.x - first.x}), 1);
    if (allowed == total) {
        first = {0, 0};
        span = cells_;
    } else if (counted.x == 0 && allowed >= cells_.x) {
        first.x = 0;
        span = {cells_.x, std::min(allowed / cells_.x, cells_.y - first.y)};
    }
    covered_ += span.x * span.y;
    const glm::ivec2 size =
        glm::min(span * cellSide, glm::ivec2(image_.width, image_.height) - first * cellSide);
    last_ = static_cast<double>(size.x) * size.y / (cellSide * cellSide);
    return Tile{first * cellSide, {size.x, size.y}};
}

void Tiler::took(double seconds) {
    // One part of a picture says little of the next, so tiles grow by steps.
    constexpr double growth = 4;
    allowance_ = std::clamp(last_ * secondsPerTile / std::max(seconds, 1e-6), 1.0, allowance_ * growth);
}

} // namespace diorama
