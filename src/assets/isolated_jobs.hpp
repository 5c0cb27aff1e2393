// The readers that run in the helper process, because a damaged file can crash their libraries.
#pragma once

#include "base/isolate.hpp"

namespace diorama {

extern const IsolatedJob modelJob;
extern const IsolatedJob exrJob;

/// See serveIsolatedJob().
void serveIsolatedReader(int argc, const char* const* argv);

} // namespace diorama
