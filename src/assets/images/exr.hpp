// OpenEXR files, by tinyexr.
#pragma once

#include "assets/image.hpp"

#include <optional>

namespace diorama {

bool isExr(std::string_view bytes);

// These two run in another process, because a damaged file can crash the library.
std::optional<Size> exrSize(std::string_view original);
std::optional<Image> decodeExr(std::string_view original, Size size);

/// The image must be of floats, and they are written as they are. Throws MachineError.
std::string encodeExr(const Image& image);

} // namespace diorama
