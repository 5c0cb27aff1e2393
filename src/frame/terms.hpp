// The scene's lights and a part's material, as values for the names that other engines and courses use.
#pragma once

#include "frame/sources.hpp"

namespace diorama {

/// The scene's material where it says so, and else the model file's. In linear light.
struct Finish {
    Vec4 color{1};
    Vec3 emissive{0};
    double metallic = 0;
    double roughness = 0;
};

Finish finishOf(const Frame& frame, const Surface& surface);

/// Laid out as a source's.
Mat4 valueOf(const Term& term, const SourceContext& context);

/// As in "the position of point light 1, in view space".
std::string describe(const Term& term);

} // namespace diorama
