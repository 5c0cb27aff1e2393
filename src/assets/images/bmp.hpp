// BMP with run-length compression, which stb_image lacks.

#pragma once

#include "assets/image.hpp"

namespace diorama {

/// Nothing if it is not such a file.
std::optional<Size> runLengthBmpSize(std::string_view bytes);

/// Pixels that the file skips have the palette's first colour.
Image decodeRunLengthBmp(std::string_view bytes, Size size);

} // namespace diorama
