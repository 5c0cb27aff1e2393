// What follows from the reads and writes that a graph's passes declare.
#pragma once

#include "stage/graph.hpp"

namespace diorama {

/// Fills in each pass's reads, results and need, and every lifetime.
void analyse(Graph& graph);

/// By pass: whether it is one of `wanted`, or what it writes reaches one of them, in this frame or a later
/// one.
std::vector<bool> passesFeeding(const Graph& graph, std::vector<bool> wanted);

/// By pass: whether it must run to draw a frame again in which `changed` differ. What those write has first
/// to be put back as the frame found it.
std::vector<bool> passesToRedo(const Graph& graph, std::vector<bool> changed);

} // namespace diorama
