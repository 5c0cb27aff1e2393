// Where exported frames go.
#pragma once

#include "assets/image.hpp"
#include "base/sound.hpp"
#include "export/output_name.hpp"

namespace diorama {

/// Destroying one that has not finished leaves nothing half written. Failures throw MachineError.
class FrameSink {
public:
    virtual ~FrameSink() = default;

    /// May swap the image for one that it is done with, whose memory the caller can use again.
    virtual void take(std::size_t frame, Image& drawn) = 0;

    virtual void finish() = 0;
};

/// Encodes and writes on other threads, and makes take() wait while they are all busy.
std::unique_ptr<FrameSink> openPictureSink(const OutputName& name);

struct VideoSettings {
    Size size;
    double framesPerSecond = 60;
    std::size_t frameCount = 0;
    bool transparent = false;
    Sound* sound = nullptr;
    double startTime = 0;
};

/// Through the ffmpeg program. Frames must come in order.
std::unique_ptr<FrameSink> openVideoSink(const OutputName& name, const VideoSettings& settings);

} // namespace diorama
