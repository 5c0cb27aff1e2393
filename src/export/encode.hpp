// Pictures as files. Each takes a picture as it was drawn, with its colours multiplied by alpha.
#pragma once

#include "assets/image.hpp"
#include "export/output_name.hpp"

namespace diorama {

/// With an alpha channel only if some pixel is not opaque. The same picture always gives the same bytes.
std::string encodePng(const Image& drawn);

/// As PNG or JPEG, or for floats as OpenEXR. In a JPEG, what is transparent comes out over black.
std::string encodePicture(const Image& drawn, OutputFormat format);

bool isOpaque(const Image& image);

/// Undoes the multiplication, which is how files hold alpha.
Image withStraightAlpha(Image drawn);

} // namespace diorama
