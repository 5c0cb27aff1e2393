// What follows from the reads and writes that a graph's passes declare.
#pragma once

#include "stage/graph.hpp"

namespace diorama {

/// Fills in each pass's reads, results and need, and every lifetime.
void analyse(Graph& graph);

/// By pass: whether it is one of `wanted`, or what it writes reaches one of them, in this frame or a later
/// one.
std::vector<bool> passesFeeding(const Graph& graph, std::vector<bool> wanted);

} // namespace diorama
