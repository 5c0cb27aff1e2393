// Images whose meaning the older model formats leave open.

#pragma once

#include "assets/image.hpp"

namespace diorama {

/// Grey, from its alpha if it has any and else from its brightness.
Image maskFrom(const Image& image);

/// A grey image is taken as heights, with white a hundredth of its width above black. Any other is one
/// already.
Image normalMapFrom(Image image);

/// Whether a mask is meant to be seen through, rather than to cut a shape out.
bool isSoftMask(const Image& mask);

} // namespace diorama
