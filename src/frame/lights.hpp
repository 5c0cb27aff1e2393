// The lights of a frame, and the views from which they cast shadows.
#pragma once

#include "frame/frame.hpp"

namespace diorama {

inline constexpr std::size_t studioLightCount = 2;

PlacedLight placeLight(const Light& light);
PlacedLight placeLight(const ModelLight& light, const Mat4& nodeMatrix);

/// They follow the camera, so that a model is lit from whichever side it is seen.
void addStudioLights(const View& view, std::vector<PlacedLight>& lights);

/// Gives each light that casts shadows its maps' views, fitted around the items that can cast one.
void addShadowViews(Frame& frame);

/// What the lights of the models are to be multiplied by. It is 1 unless they would leave most parts far
/// beyond white, as lamps in real candela do.
double meteredLampScale(const Frame& frame);

PlacedLight carried(PlacedLight light, const Mat4& parent);

/// The frame must have its view.
bool castsShadow(const Frame& frame, const Item& item);

} // namespace diorama
