// What the debugger adds to a stage's graph. The first two throw InputError.
#pragma once

#include "load/graph/pass_images.hpp"
#include "load/purpose.hpp"

namespace diorama {

/// Before any surface is made: which pass is looked into, and the buffer for its trace.
void startDebugging(Stage& stage, const Purpose& purpose, const PassImages& images);

/// Once they all are.
void finishDebugging(Stage& stage, const Purpose& purpose);

/// Once the graph is finished: see Debugging::tracers.
void addTracers(Stage& stage);

} // namespace diorama
