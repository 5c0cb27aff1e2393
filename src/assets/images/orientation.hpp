// The tag with which a camera says which way up it was held.

#pragma once

#include "assets/image.hpp"

namespace diorama {

/// Turned and mirrored as the EXIF data in its JPEG, PNG or WebP file says.
Image turnedUpright(Image image, std::string_view file);

} // namespace diorama
