// How far one picture is from another.
#pragma once

#include "assets/image.hpp"

namespace diorama {

/// Differences are in 8-bit levels, and a pixel's is that of its worst channel, alpha included.
struct Comparison {
    int largest = 0;
    double mean = 0;
    std::size_t pixelsOver = 0;
    Image picture; ///< The reference in dim grey, with pixels over the tolerance from red to yellow.
};

/// Both must be of one size, with straight alpha.
Comparison compareImages(const Image& actual, const Image& reference, double tolerance);

} // namespace diorama
