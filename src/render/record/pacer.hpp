// Runs shaders that may never end a little at a time, so that a frame can be dropped part way.
#pragma once

#include "gpu/commands.hpp"
#include "render/record/pass_runner.hpp"

#include <stop_token>

namespace diorama {

/// What it learns of each shader's speed lasts from frame to frame.
class Pacer {
public:
    std::stop_token stop;

    /// Called before each piece with its shader, and with the time that the frame's pieces have taken,
    /// less that in which a driver may have been compiling.
    std::function<void(const Surface& suspect, double seconds)> onPiece;

    void beginFrame();

    /// It may submit the commands and wait, and then begins them again. False if it was asked to stop.
    bool run(const Frame& frame, const Pass& pass, PassRunner& runner, Recorder& recorder,
             gpu::Commands& commands);

private:
    Memo<Hash, Tiler> tilers_; ///< By the programs that were timed.
    double seconds_ = 0;
};

} // namespace diorama
