// Quick decoders for the everyday kinds of PNG and JPEG. Each gives nothing for any other kind, or a damaged
// file.

#pragma once

#include "assets/image.hpp"

namespace diorama {

// `size` is the one in the file's header, which has been checked against the limits.

/// RGB or RGBA, of 8 bits and not interlaced.
std::optional<Image> decodePlainPng(std::string_view bytes, Size size);

/// Grey or colour, but not CMYK.
std::optional<Image> decodePlainJpeg(std::string_view bytes, Size size);

} // namespace diorama
