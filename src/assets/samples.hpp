// Images that Diorama makes up, for shaders that expect another tool's stock ones. They never change.
#pragma once

#include "assets/image.hpp"

namespace diorama {

enum class SampleShape : std::uint8_t { flat, cube, volume };

std::vector<std::string> sampleNames();

/// `name` must be one of those, in any letter case.
Image makeSample(std::string_view name, SampleShape shape);

} // namespace diorama
