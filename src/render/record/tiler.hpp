// Cuts an image into tiles that are each soon drawn, going by how long the earlier ones took.
// Work that a device has been given cannot be called back, so this is what lets a slow frame be dropped.
#pragma once

#include "base/math.hpp"

#include <optional>

namespace diorama {

struct Tile {
    glm::ivec2 corner{0};
    Size size;
};

/// It starts with one small tile, and what it has learnt lasts from image to image.
class Tiler {
public:
    static constexpr double secondsPerTile = 0.25;

    void start(Size image);

    /// Nothing once the image is covered. The middle comes first, since that is where the subject is.
    std::optional<Tile> next();

    /// Says how long the last tile took.
    void took(double seconds);

private:
    Size image_;
    glm::ivec2 cells_{0};
    int covered_ = 0; ///< These three count cells.
    double last_ = 0;
    double allowance_ = 1;
};

} // namespace diorama
