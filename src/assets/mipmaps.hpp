// Smaller copies of an image. They are made here rather than by blitting, so that they are the same on
// every card, and because lavapipe spends 100 ms of every run compiling a blit.
#pragma once

#include "assets/image.hpp"

namespace diorama {

/// Every level after the first, down to one pixel, end to end. `srgb` averages bytes in linear light.
std::vector<std::uint8_t> smallerLevels(const Image& image, bool srgb);

/// Halved as many times as it takes. The image must not fit already.
Image shrinkToFit(const Image& image, int longestSide);

} // namespace diorama
