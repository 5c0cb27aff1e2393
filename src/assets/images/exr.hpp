// OpenEXR files, by tinyexr.
#pragma once

#include "assets/image.hpp"

#include <optional>

namespace diorama {

bool isExr(std::string_view bytes);

std::optional<Size> exrSize(std::string_view bytes);

/// In the helper process. Nothing if the file is damaged, or is not of that size.
std::optional<Image> decodeExr(std::string_view original, Size size);

/// The image must be of floats, and they are written as they are. Throws MachineError.
std::string encodeExr(const Image& image);

} // namespace diorama
