// A probe's result as JSON, for `diorama probe --json` and for the probe command.
#pragma once

#include "frame/probe.hpp"
#include "remote/json_output.hpp"

namespace diorama {

/// Of the probed pass.
std::vector<double> backgroundOf(const Frame& frame);

OutputJson resultAsJson(const Frame& frame, const ProbeResult& result);

} // namespace diorama
