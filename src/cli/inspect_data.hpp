// The part of inspect's report that tells of parameters, tables and formulas, and of the names in models.
#pragma once

#include "frame/animator.hpp"
#include "remote/json_output.hpp"

namespace diorama {

/// Adds "params", "data" and "formulas". The animator must have made the frame that is reported.
void describeData(const Animator& animator, const Frame& frame, OutputJson& report);
void printData(const OutputJson& report);

/// Adds "parts", "materials", "bones" and "clips" to the first copy of an object whose model has any.
void describeNames(const Frame& frame, const PlacedObject& placed, OutputJson& object);
void printNames(const OutputJson& object);

} // namespace diorama
