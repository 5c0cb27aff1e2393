// The part of inspect's report that describes the graph.
#pragma once

#include "frame/frame.hpp"
#include "remote/json_output.hpp"

namespace diorama {

/// Adds "passes", "buffers" and "state".
void describeGraph(const Frame& frame, OutputJson& report);

void printGraph(const OutputJson& report);

} // namespace diorama
